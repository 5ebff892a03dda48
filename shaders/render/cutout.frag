#version 450
// The alpha test, for the depth pre-pass and the shadow map.

#include "shaders/render/frame.glsl"

#ifdef SHADOW
layout(set = 1, binding = kUnfilteredColorBinding) uniform sampler2D base_color;
#else
layout(set = 1, binding = kColorBinding) uniform sampler2D base_color;
#endif

layout(location = 0) in vec2 uv;

void main() {
  if (texture(base_color, uv).a < draw.alpha_cutoff) discard;
}
