// What the compute passes share.

#include "shaders/render/crumble/layout.h"
#include "shaders/render/layouts.h"

layout(binding = kMoteStepBinding, std140) uniform StepBlock { MoteStep now; };
layout(binding = kCrumblesBinding, std140) uniform CrumblesBlock {
  Crumble crumbles[kMostCrumbles];
};
layout(binding = kCrumbleImageBinding) uniform usampler2D marks;
layout(binding = kLastDepthBinding) uniform sampler2D depths;
layout(binding = kLastNormalBinding) uniform sampler2D normals;
layout(binding = kMotesBinding, std430) buffer MotesBlock { Mote motes[]; };
layout(binding = kMoteWorkBinding, std430) buffer WorkBlock {
  MoteWork work;
  uint pixels[];  // y in the high half, and x in the low.
};

uint PackPixel(ivec2 pixel) { return uint(pixel.y) << 16 | uint(pixel.x); }

// One of many independent numbers from 0 up to 1.
float Chance(uint random, uint which) { return UnitFloat(MixBits(random + which * kGoldenStep)); }

float MetresAhead(ivec2 pixel) { return kNearMetres / max(texelFetch(depths, pixel, 0).r, 1e-9); }

float PixelWidth(float metres_ahead) {
  return 2.0 * metres_ahead * length(now.ray_down) / float(textureSize(depths, 0).y);
}

vec3 SurfaceAt(ivec2 pixel, float metres_ahead) {
  vec2 clip = (vec2(pixel) + 0.5) / vec2(textureSize(depths, 0)) * 2.0 - 1.0;
  return now.eye +
         (now.ray_forward + clip.x * now.ray_right + clip.y * now.ray_down) * metres_ahead;
}

vec3 NormalAt(ivec2 pixel) { return normalize(texelFetch(normals, pixel, 0).xyz * 2.0 - 1.0); }
