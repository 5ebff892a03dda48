// Forward advection: shares each cell's wind among the cells that it moves onto.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/advection.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(AdvectParams);
READS(0, int, source);
ACCUMULATES(1, int, target);  // Starts at 0.

FN void Send(ivec3 cell, ivec3 amount) {
  if (!Contains(params.grid, cell)) return;
  int index = CellIndex(params.grid, cell);
  ACCUMULATE_WIND(target, params.grid, index, amount);
}

FN void Run(ivec3 cell) {
  ivec3 wind = LOAD_WIND(source, params.grid, CellIndex(params.grid, cell));
  Overlap overlap = OverlapOf(cell, Displacement(params, wind));
  ivec3 rest = wind;
  for (int corner = 1; corner < 8; ++corner) {
    ivec3 amount = RoundToInt(vec3(wind) * CornerWeight(overlap, corner));
    Send(CornerCell(overlap, corner), amount);
    rest -= amount;
  }
  Send(overlap.nearest, rest);
}
