#version 450
// Covers the picture, at the depth of the sky.

#include "shaders/render/frame.glsl"

layout(location = 0) out vec2 out_clip;

void main() {
  out_clip = CoveringCorner(gl_VertexIndex);
  gl_Position = vec4(out_clip, 0.0, 1.0);
}
