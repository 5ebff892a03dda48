// Sums the volume's checksum, and notes which strips hold any wind. One thread takes a row.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(1, 8, 8);
PARAMS(Window);
READS(0, int, volume);
ACCUMULATES(1, uint, sums);  // Starts at 0.

FN void Run(ivec3 start) {
  int first = CellIndex(params.grid, start);
  int count = params.whole.x * params.whole.y * params.whole.z;
  uvec2 sum = uvec2(0u);
  uint strips = 0u;
  for (int axis = 0; axis < 3; ++axis) {
    int place = axis * count + WholeIndex(params, start);
    for (int x = 0; x < params.grid.cells.x; ++x) {
      int word = volume[first + axis * params.grid.plane + x];
      sum += ChecksumTerm(uint(place + x), uint(word));
      if (word != 0) strips |= 1u << ((params.corner.x + x) >> kStripBits);
    }
  }
  if (strips == 0u) return;
  ACCUMULATE(sums[kChecksumLow], sum.x);
  ACCUMULATE(sums[kChecksumHigh], sum.y);
  ACCUMULATE(sums[kChecksumWindyRows], 1u);
  ACCUMULATE(sums[kChecksumWords + WholeRow(params, start)], strips);
}
