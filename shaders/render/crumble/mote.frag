#version 450
// Lays the splats over the lit image.

#include "shaders/render/crumble/layout.h"
#include "shaders/render/crumble/splat.glsl"
#include "shaders/render/daylight.glsl"

layout(set = 2, binding = kCrumbleImageBinding) uniform usampler2D splats;

layout(location = 0) out vec4 out_color;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  uint splat = texelFetch(splats, pixel, 0).r;
  if (splat == 0u) discard;
  out_color = WithBrightness(unpackUnorm4x8(splat ^ ScrambleAt(pixel)).rgb);
}
