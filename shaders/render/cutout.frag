#version 450
// The alpha test, for the depth pre-pass and the shadow map.

#include "shaders/render/bend/instance_layout.h"
#include "shaders/render/fade.glsl"
#include "shaders/render/frame.glsl"

layout(constant_id = 2) const int kVariant = 0;

#ifdef SHADOW
layout(set = 1, binding = kUnfilteredColorBinding) uniform sampler2D base_color;
#else
layout(set = 1, binding = kColorBinding) uniform sampler2D base_color;
#endif

layout(location = 0) in vec2 uv;
layout(location = 7) flat in float fade;

void main() {
  if (texture(base_color, uv).a < draw.alpha_cutoff) discard;
  if ((kVariant & kVariantFading) != 0 && IsFadedOut(fade)) discard;
}
