#version 450
// Scales the lit image to the picture. With ANTIALIAS it also blurs along edges, never across them,
// in the manner of FXAA.

#include "shaders/render/frame.glsl"

layout(set = 0, binding = kLitBinding) uniform sampler2D lit;

layout(location = 0) in vec2 clip;

layout(location = 0) out vec4 out_color;

vec4 LitAt(vec2 pixels_away) {
  return textureLod(lit, clip * 0.5 + 0.5 + pixels_away * frame.picture.zw, 0.0);
}

#ifdef ANTIALIAS
// Differences in brightness below this are texture, and are left sharp.
const float kFaintestEdge = 0.03;

vec3 Resolved() {
  // Each tap averages the four pixels around one of this pixel's corners.
  float top_left = LitAt(vec2(-0.5, -0.5)).a;
  float top_right = LitAt(vec2(0.5, -0.5)).a;
  float bottom_left = LitAt(vec2(-0.5, 0.5)).a;
  float bottom_right = LitAt(vec2(0.5, 0.5)).a;
  vec2 along = vec2(bottom_left + bottom_right - top_left - top_right,
                    top_left + bottom_left - top_right - bottom_right);

  // An edge near an axis has long steps, and needs a longer blur.
  float contrast = length(along) + 1e-6;
  along /= contrast;
  float reach = mix(1.3, 0.55, min(2.5 * min(abs(along.x), abs(along.y)), 1.0));
  along *= reach * smoothstep(kFaintestEdge, 4.0 * kFaintestEdge, contrast);
  return 0.5 * (LitAt(along).rgb + LitAt(-along).rgb);
}
#else
vec3 Resolved() { return LitAt(vec2(0.0)).rgb; }
#endif

void main() { out_color = vec4(Resolved(), 1.0); }
