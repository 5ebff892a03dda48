#version 450
// Scales the lit image to the picture, and blurs it along edges, never across them, in the manner
// of FXAA.

#include "shaders/render/frame.glsl"

layout(constant_id = 0) const bool kAntialias = true;
// At the picture's own size no filtering is needed, which halves a software driver's work.
layout(constant_id = 1) const bool kScaled = true;

// Differences in brightness below this are texture, and are left sharp.
const float kFaintestEdge = 0.05;

layout(set = 0, binding = kLitBinding) uniform sampler2D lit;

layout(location = 1) in vec2 middle;

layout(location = 0) out vec4 out_color;

vec4 LitAt(vec2 pixels_away) {
  vec2 uv = middle + pixels_away * frame.picture.zw;
  if (kScaled) return textureLod(lit, uv, 0.0);
  return texelFetch(lit, ivec2(clamp(uv * frame.picture.xy, vec2(0.0), frame.picture.xy - 1.0)), 0);
}

// How much brightness changes across a pixel, whether by a step or by a thin line.
float Contrast(float before, float here, float after) {
  return abs(before - here) + abs(after - here);
}

vec3 Antialiased(vec4 here) {
  vec4 left = LitAt(vec2(-1.0, 0.0));
  vec4 right = LitAt(vec2(1.0, 0.0));
  vec4 above = LitAt(vec2(0.0, -1.0));
  vec4 below = LitAt(vec2(0.0, 1.0));
  float level_edge = Contrast(above.a, here.a, below.a);
  float upright_edge = Contrast(left.a, here.a, right.a);
  float levelness = level_edge / (level_edge + upright_edge + 1e-6);
  vec3 near = 0.5 * mix(above.rgb + below.rgb, left.rgb + right.rgb, levelness);

  // An edge close to an axis has long steps, and needs a longer blur. Leaves do not.
  vec2 along = levelness > 0.5 ? vec2(2.0, 0.0) : vec2(0.0, 2.0);
  vec3 far = 0.5 * (LitAt(along).rgb + LitAt(-along).rgb);
  float straightness = (2.0 * levelness - 1.0) * (2.0 * levelness - 1.0);

  float edge = smoothstep(kFaintestEdge, 3.0 * kFaintestEdge, max(level_edge, upright_edge));
  return mix(here.rgb, mix(near, far, 0.45 * straightness), edge * mix(0.55, 0.75, straightness));
}

void main() {
  vec4 here = LitAt(vec2(0.0));
  out_color = vec4(kAntialias ? Antialiased(here) : here.rgb, 1.0);
}
