#version 450
// A model's surface.

#include "shaders/render/bend/instance_layout.h"
#include "shaders/render/fade.glsl"
#include "shaders/render/frame.glsl"
#include "shaders/render/surface.glsl"
#ifdef CRUMBLES
#include "shaders/render/crumble/surface.glsl"
#endif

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
  bool unlit = draw.unlit > 0.5;
#ifdef CRUMBLES
  uint level = LevelHere(uv);
  if (draw.bend_view == 0 && CharEdge(level, color)) unlit = true;
#endif
  PackSurface(Surface(color, seen, draw.translucency, tint.a, unlit), out_albedo, out_normal);
  if (kAlphaTest && texture(base_color, uv).a < draw.alpha_cutoff) discard;
  if ((kVariant & kVariantFading) != 0 && IsFadedOut(fade)) discard;
#ifdef CRUMBLES
  if (level < crumble.cut) discard;
#endif
}
