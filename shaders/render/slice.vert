#version 450

#include "shaders/render/frame.glsl"

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 across;
layout(location = 2) in vec3 along;
layout(location = 3) in vec4 texels;  // Where its cells start in the atlas, and how many there are.

layout(location = 0) out vec4 out_clip;
layout(location = 1) out vec2 out_cell;
layout(location = 2) flat out vec4 out_texels;

void main() {
  vec2 share = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
  out_clip = frame.clip_from_world[0] * vec4(corner + share.x * across + share.y * along, 1.0);
  out_cell = share * texels.zw;
  out_texels = texels;
  gl_Position = out_clip;
}
