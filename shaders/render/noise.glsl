// Noise for looks alone. The simulation has its own.

float LatticeValue(uint x, uint y) {
  uint mixed = x * 0x9E3779B1u + y * 0x85EBCA77u;
  mixed = (mixed ^ (mixed >> 15)) * 0x2C1B3C6Du;
  return float(int(mixed >> 8)) / 8388608.0 - 1.0;
}

// From -1 to 1. It repeats every `period` cells, which is a power of two.
float ValueNoise(vec2 at, uint period) {
  vec2 cell = floor(at);
  vec2 t = at - cell;
  t = t * t * (3.0 - 2.0 * t);
  uvec2 low = uvec2(ivec2(cell)) & (period - 1u);
  uvec2 high = (low + 1u) & (period - 1u);
  return mix(mix(LatticeValue(low.x, low.y), LatticeValue(high.x, low.y), t.x),
             mix(LatticeValue(low.x, high.y), LatticeValue(high.x, high.y), t.x), t.y);
}
