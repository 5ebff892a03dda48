#version 450
// A model's surface.

#include "shaders/render/bend/instance_layout.h"
#include "shaders/render/fade.glsl"
#include "shaders/render/frame.glsl"
#include "shaders/render/surface.glsl"

// Only when no depth pre-pass has done it.
layout(constant_id = 1) const bool kAlphaTest = false;
layout(constant_id = 2) const int kVariant = 0;

layout(set = 1, binding = kColorBinding) uniform sampler2D base_color;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tint;
layout(location = 7) flat in float fade;

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

void main() {
  vec3 color = (draw.bend_view != 0 ? vec3(1.0) : texture(base_color, uv).rgb) * tint.rgb;
  vec3 seen = normalize(gl_FrontFacing ? normal : -normal);
  PackSurface(Surface(color, seen, draw.translucency, tint.a, draw.unlit > 0.5), out_albedo,
              out_normal);
  if (kAlphaTest && texture(base_color, uv).a < draw.alpha_cutoff) discard;
  if ((kVariant & kVariantFading) != 0 && IsFadedOut(fade)) discard;
}
