#version 450
// Particles that are drawn as leaves, for the G-buffer and the shadow map.

#include "shaders/render/frame.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec4 normal;
layout(location = 3) in vec2 unused;

layout(location = 0) out vec2 out_place;
#ifndef SHADOW
layout(location = 1) out vec3 out_color;
layout(location = 2) out vec3 out_normal;
#endif

void main() {
  gl_Position = frame.clip_from_world[draw.view] * vec4(position, 1.0);
  out_place = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1) * 2.0 - 1.0;
#ifndef SHADOW
  out_color = color.rgb;
  out_normal = normal.xyz;
#endif
}
