// When each spot of a surface goes. It compiles as GLSL and as C++, so that the server's points and
// the viewer's pixels agree.
#ifndef SQUALL_CRUMBLE_PATTERN_GLSL
#define SQUALL_CRUMBLE_PATTERN_GLSL

#include "shaders/sim/math/noise.glsl"

// A spot has a level below this, and is gone while its level is below the cut. Whole numbers let
// every pass agree on that.
CONST uint kCrumbleLevels = 65535u;

// A sum of four terms, each with its weight folded in. Places are in the model's own units, at
// rest, and count from `corner`.
struct CrumblePattern {
  vec3 corner;
  float noise_cells;  // In one unit.
  vec3 sweep;
  float sweep_start;
  vec3 point;
  float point_weight;
  float texture_weight;
  float noise_weight;
  float tiling;
  uint seed;
};

// Spread about evenly from 0 to 1, so that a steady reference takes the surface at a steady rate.
FN float CrumbleNoise(vec3 at, uint seed) {
  float bell = 1.7f * ValueNoise(at, seed).x + 0.8f * ValueNoise(at * 3.1f + 0.37f, seed).y;
  return 0.5f + 0.535f * bell * InverseSqrt(1.0f + bell * bell);
}

FN uint CrumbleLevel(CrumblePattern pattern, vec3 rest, float texel) {
  vec3 at = rest - pattern.corner;
  float value = Dot(at, pattern.sweep) + pattern.sweep_start +
                Length(at - pattern.point) * pattern.point_weight + texel * pattern.texture_weight +
                CrumbleNoise(at * pattern.noise_cells, pattern.seed) * pattern.noise_weight;
  return uint(Saturate(value) * float(kCrumbleLevels - 1u));
}

#endif
