#version 450
// Covers the picture, at the depth of the sky.

#include "shaders/render/frame.glsl"

layout(location = 0) out vec3 out_ray;
layout(location = 1) out vec2 out_uv;

void main() {
  vec2 corner = CoveringCorner(gl_VertexIndex);
  out_ray = RayAt(corner);
  out_uv = corner * 0.5 + 0.5;
  gl_Position = vec4(corner, 0.0, 1.0);
}
