#version 450
// Appends the pixels that have gone since the last frame to a list. With TALLY it only counts them,
// and each model's area, so that the list can be shared out first.

#include "shaders/render/crumble/compute.glsl"

layout(local_size_x = kMarkGroupSide, local_size_y = kMarkGroupSide) in;

bool Emits(ivec2 pixel, uint slot, uint level, uint random) {
  if (level < crumbles[slot].emits_from || level >= crumbles[slot].early_to) return false;
  // A wide mote stands for several pixels.
  float narrowness = min(PixelWidth(MetresAhead(pixel)) / max(crumbles[slot].size, 1e-9), 1.0);
  float share = crumbles[slot].density * narrowness * narrowness;
  // Frames that come faster than 60 a second emit early no more often than that.
  if (level >= crumbles[slot].emits_to) share *= min(60.0 * now.seconds, 1.0);
  return Chance(random, 0u) < share;
}

// A bit for each mark of the run whose level some model emits at. Few have one, and a software
// driver runs both sides of a branch, so the rest of the work is kept out of this loop.
uint Candidates(ivec2 first, int count) {
  uint found = 0u;
  for (int i = 0; i < count; ++i) {
    uint mark = texelFetch(marks, first + ivec2(i, 0), 0).x, level = mark & 0xffffu;
    found |= uint(mark != 0u && level >= now.lowest_level && level < now.highest_level) << i;
  }
  return found;
}

void main() {
  ivec2 size = textureSize(marks, 0);
  ivec2 first = ivec2(gl_GlobalInvocationID.xy) * ivec2(kMarksInRun, 1);
  if (any(greaterThanEqual(first, size))) return;
  int count = min(kMarksInRun, size.x - first.x);
#ifdef TALLY
  // One pixel of each run is enough to compare areas. Rows take turns, so no column is missed.
  int sampled = first.y * 13 % kMarksInRun;
  uint owner = texelFetch(marks, first + ivec2(min(sampled, count - 1), 0), 0).x >> 16;
  if (owner != 0u && sampled < count) atomicAdd(work.area[owner - 1u], uint(kMarksInRun));
#endif
  for (uint left = Candidates(first, count); left != 0u; left &= left - 1u) {
    ivec2 pixel = first + ivec2(findLSB(left), 0);
    uint mark = texelFetch(marks, pixel, 0).x, slot = (mark >> 16) - 1u;
    uint random = HashPair(now.random, PackPixel(pixel));
    if (!Emits(pixel, slot, mark & 0xffffu, random)) continue;
#ifdef TALLY
    atomicAdd(work.wanted[slot], 1u);
#else
    if (Chance(random, 1u) >= work.granted[slot]) continue;
    uint place = atomicAdd(work.appended, 1u);
    if (place < kMostMoteBirths) pixels[place] = PackPixel(pixel);
#endif
  }
}
