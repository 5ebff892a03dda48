#version 450
// The endless plane y = 0, seen from above. Its depth is linear across the picture and reaches 0 at
// the horizon, so one triangle draws it, and clipping removes the sky.

#include "shaders/render/frame.glsl"

// Keeps a cloth or a shadow catcher at y = 0 from flickering against it.
const float kSunkMetres = 0.002;

invariant gl_Position;
layout(location = 0) out vec3 out_ray;

void main() {
  vec2 corner = CoveringCorner(gl_VertexIndex);
  out_ray = RayAt(corner);
  gl_Position = vec4(corner, kNearMetres * -out_ray.y / (frame.eye.y + kSunkMetres), 1.0);
}
