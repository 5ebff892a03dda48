// A splat is one pixel of a mote in 32 bits: 8 of nearness over 24 of colour, so that the greatest
// is the nearest, whichever thread comes first. 0 is none.

#include "shaders/sim/math/hash.glsl"

// Among those that are about as near, the greatest colour would win. Scrambled, none is favoured.
uint ScrambleAt(ivec2 pixel) { return MixBits(uint(pixel.y << 16 | pixel.x)) >> 8; }

// In steps of 3%, from 25 cm to 500 m.
uint PackSplat(vec3 color, float metres_ahead) {
  uint nearness = uint(clamp(209.0 - 23.0 * log2(metres_ahead), 1.0, 255.0));
  return nearness << 24 | packUnorm4x8(vec4(color, 0.0));
}
