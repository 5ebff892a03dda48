// What the compute shaders of the grass share: their bindings, and where a blade stands.

#include "shaders/render/grass/layout.h"

layout(local_size_x = kGrassGroupThreads) in;

layout(binding = kGrassViewBinding, std140) uniform ViewBlock { GrassView view; };
layout(binding = kGrassJobsBinding, std430) readonly buffer JobsBlock { GrassJob jobs[]; };
layout(binding = kGrassNodesBinding, std430) readonly buffer NodesBlock { vec4 nodes[]; };
layout(binding = kGrassWorkBinding, std430) buffer WorkBlock { uint work[]; };

uint Scrambled(uint x) {
  x = (x ^ (x >> 16)) * 0x7feb352du;
  x = (x ^ (x >> 15)) * 0x846ca68bu;
  return x ^ (x >> 16);
}

// Four numbers from 0 to 1.
vec4 Dice(uint key) { return unpackUnorm4x8(Scrambled(key)); }

uint PlacedAt(uint index) { return uint(kDepthBlocksAt + view.blocks.x * view.blocks.y) + index; }

// In metres from the tile's corner. This is the R2 sequence, so the first so many blades are spread
// evenly, and thinning the field moves none. The jitter hides its rows.
vec2 SpotOf(uint rank, uint seed) {
  uvec2 turns = uvec2(0xc13fa9a9u, 0x91e10da5u) * rank + uvec2(seed, seed * 0x9e3779b9u);
  vec2 jitter = (Dice(seed + rank).xy - 0.5) * inversesqrt(float(rank) + 16.0);
  return fract(vec2(turns >> 8) / 16777216.0 + jitter) * (float(kGrassTileMetres) - 1e-3);
}

int NodeBefore(int first, vec2 spot) {
  return first + int(spot.x) + kGrassNodesAlong * int(spot.y);
}

vec4 NodesAt(int first, vec2 spot) {
  int at = NodeBefore(first, spot);
  vec2 share = fract(spot);
  return mix(mix(nodes[at], nodes[at + 1], share.x),
             mix(nodes[at + kGrassNodesAlong], nodes[at + kGrassNodesAlong + 1], share.x), share.y);
}

// The share of blades that are left at a distance. grass_plan.cpp has the same.
float ShareLeft(float metres) {
  float far = metres / view.scales.y;
  return 1.0 / (1.0 + far * far);
}

// What keeps the count within the list's room.
float Thinning() {
  return min(
      0.93 * float(view.lists.x) / max(float(work[kCountedAt] * uint(kGrassCountStride)), 1.0),
      1.0);
}

// A blade is 0 to 1 of its width: it narrows to nothing before it is left out, so none pops.
float Presence(uint rank, float blades, float left) {
  return clamp(4.0 - 4.0 * (float(rank) + 0.5) / (blades * left + 1e-6), 0.0, 1.0);
}

// Fewer blades are wider, so that the field stays as dense to the eye.
float Widening(float left) { return inversesqrt(left); }
