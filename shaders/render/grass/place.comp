#version 450
// A thread for each possible blade. It lists those that grow, are near enough and are in view; or,
// with COUNT, estimates how many those are. After Rockenbeck's talk on the wind of Ghost of
// Tsushima.

#include "shaders/render/grass/common.glsl"

void main() {
#ifdef COUNT
  uint group = gl_WorkGroupID.x * uint(kGrassCountStride) +
               Scrambled(gl_WorkGroupID.x) % uint(kGrassCountStride);
  if (group >= uint(view.lists.w)) return;
  float thinning = 1.0;
#else
  uint group = gl_WorkGroupID.x;
  float thinning = Thinning();
#endif
  vec2 task = nodes[uint(view.lists.z) + group].xy;
  uint job = uint(task.x);
  uint rank = uint(task.y) + gl_LocalInvocationID.x;
  vec4 corner = jobs[job].corner;
  ivec4 where = jobs[job].where;
  vec2 spot = SpotOf(rank, uint(where.z));
  // Most are too far even over the level, and need read no more.
  if (Presence(rank, corner.w, ShareLeft(length(corner.xz + spot)) * thinning) <= 0.0) return;

  vec4 size = jobs[job].size;
  vec2 ground = NodesAt(where.x, spot).xy;
  vec3 root = corner.xyz + vec3(spot.x, ground.x, spot.y);
  float metres = length(root);
  float left = ShareLeft(metres) * thinning;
  float reach = size.x * (1.0 + size.z) + size.y * (2.0 + size.w) * Widening(left);
  vec4 inside = vec4(root, 1.0) * mat4(view.sides[0], view.sides[1], view.sides[2], view.sides[3]);
  if (Presence(rank, corner.w, left * ground.y) <= 0.0 || metres >= jobs[job].tip.w ||
      (view.blocks.z != 0 && min(min(inside.x, inside.y), min(inside.z, inside.w)) < -reach))
    return;

#ifdef COUNT
  atomicAdd(work[kCountedAt], 1u);
#else
  uint index = atomicAdd(work[kPlacedAt], 1u);
  if (index < uint(view.lists.x)) work[PlacedAt(index)] = job << kGrassRankBits | rank;
#endif
}
