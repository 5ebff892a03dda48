#version 450
// Makes a mote of each listed pixel, from the G-buffer in which it was last seen.

#include "shaders/render/crumble/compute.glsl"

layout(local_size_x = kMoteGroupSize) in;

vec3 InBall(uint random) {
  float up = 2.0 * Chance(random, 2u) - 1.0, turn = kTau * Chance(random, 3u);
  return vec3(sqrt(1.0 - up * up) * vec2(cos(turn), sin(turn)), up) * sqrt(Chance(random, 4u));
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= work.births) return;
  ivec2 pixel = ivec2(pixels[index] & 0xffffu, pixels[index] >> 16);
  uvec2 mark = texelFetch(marks, pixel, 0).xy;
  uint slot = (mark.x >> 16) - 1u, level = mark.x & 0xffffu;
  uint random = HashPair(now.random, pixels[index]);
  float ahead = MetresAhead(pixel);
  // Each is born when the front passed it, so that a slow frame leaves no bands.
  uint from = crumbles[slot].emits_from, to = crumbles[slot].emits_to;
  float when = level < to ? float(level - from) / float(to - from) : Chance(random, 5u);

  Mote mote;
  mote.position = SurfaceAt(pixel, ahead);
  mote.velocity =
      NormalAt(pixel) * crumbles[slot].normal_speed + InBall(random) * crumbles[slot].spread;
  mote.age = -when * now.seconds;
  mote.tag = MixBits(random) << 8 | (slot + 1u);
  mote.color = mote.birth_color = mark.y;
  mote.size = mote.birth_size = max(PixelWidth(ahead), crumbles[slot].size);
  motes[(work.first_birth + index) % kMostMotes] = mote;
  atomicAdd(work.born[slot], 1u);
}
