// Clears a window of a buffer.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(ClearParams);
WRITES(0, int, target);

FN void Run(ivec3 cell) {
  for (int plane = 0; plane < params.planes; ++plane) {
    target[CellIndex(params.grid, cell) + plane * params.grid.plane] = 0;
  }
}
