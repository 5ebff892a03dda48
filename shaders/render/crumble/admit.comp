#version 450
// Gives the listed pixels their places in the ring of motes, and sizes the indirect commands.

#include "shaders/render/crumble/compute.glsl"

layout(local_size_x = 1) in;

uint[4] GroupsFor(uint threads) {
  return uint[4]((threads + kMoteGroupSize - 1u) / kMoteGroupSize, 1u, 1u, 0u);
}

void main() {
  uint births = min(work.appended, kMostMoteBirths);
  uint used = min(work.used + births, kMostMotes);
  work.appended = 0u;
  work.births = births;
  work.first_birth = work.next_place;
  work.next_place = (work.next_place + births) % kMostMotes;
  work.spawn_groups = GroupsFor(births);
  work.move_groups = GroupsFor(used);
  work.used = used;
}
