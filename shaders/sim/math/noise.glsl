// Smooth value noise: three independent channels, each between -1 and 1.
#ifndef SQUALL_MATH_NOISE_GLSL
#define SQUALL_MATH_NOISE_GLSL

#include "shaders/sim/math/hash.glsl"

// The pattern repeats after this many lattice cells, so an offset into it can wrap unseen.
CONST int kNoisePeriod = 4096;

CONST uint kNoiseStepX = 0x8da6b343u;
CONST uint kNoiseStepY = 0xd8163841u;
CONST uint kNoiseStepZ = 0xcb1ab31fu;

// Each channel takes ten bits of one hash.
CONST uint kNoiseChannelMask = 1023u;
CONST float kNoiseChannelScale = 0.00195503421f;  // 2 / 1023

FN vec3 NoiseCorner(int x, int y, int z, uint seed) {
  int wrap = kNoisePeriod - 1;
  uint hash = MixBits(seed + uint(x & wrap) * kNoiseStepX + uint(y & wrap) * kNoiseStepY +
                      uint(z & wrap) * kNoiseStepZ);
  return vec3(float(int(hash & kNoiseChannelMask)), float(int((hash >> 10) & kNoiseChannelMask)),
              float(int((hash >> 20) & kNoiseChannelMask)));
}

FN vec3 NoiseEdge(int x, int y, int z, float t, uint seed) {
  return Lerp(NoiseCorner(x, y, z, seed), NoiseCorner(x + 1, y, z, seed), t);
}

// The noise at cell + fraction. The two come apart so that far places keep their precision.
FN vec3 ValueNoiseInCell(ivec3 cell, vec3 fraction, uint seed) {
  vec3 t = vec3(Ease(fraction.x), Ease(fraction.y), Ease(fraction.z));
  vec3 front = Lerp(NoiseEdge(cell.x, cell.y, cell.z, t.x, seed),
                    NoiseEdge(cell.x, cell.y + 1, cell.z, t.x, seed), t.y);
  vec3 back = Lerp(NoiseEdge(cell.x, cell.y, cell.z + 1, t.x, seed),
                   NoiseEdge(cell.x, cell.y + 1, cell.z + 1, t.x, seed), t.y);
  return Lerp(front, back, t.z) * kNoiseChannelScale - 1.0f;
}

// `point` is in lattice cells, each part below 2^30 in size.
FN vec3 ValueNoise(vec3 point, uint seed) {
  vec3 cell = floor(point);
  return ValueNoiseInCell(ivec3(cell), point - cell, seed);
}

#endif
