// Sums the volume's checksum, and counts the rows that hold any wind. One thread takes a row.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(1, 8, 8);
PARAMS(Grid);
READS(0, int, volume);
ACCUMULATES(1, uint, sums);  // Starts at 0.

FN void Run(ivec3 start) {
  int first = CellIndex(params, start);
  int count = params.cells.x * params.cells.y * params.cells.z;
  uvec2 sum = uvec2(0u);
  int bits = 0;
  for (int axis = 0; axis < 3; ++axis) {
    int place = axis * count + DenseIndex(params, start);
    for (int x = 0; x < params.cells.x; ++x) {
      int word = volume[first + axis * params.plane + x];
      sum += ChecksumTerm(uint(place + x), uint(word));
      bits |= word;
    }
  }
  if (bits == 0) return;
  ACCUMULATE(sums[kChecksumLow], sum.x);
  ACCUMULATE(sums[kChecksumHigh], sum.y);
  ACCUMULATE(sums[kChecksumWindyRows], 1u);
}
