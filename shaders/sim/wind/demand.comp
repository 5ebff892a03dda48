// Reverse advection, part 1 of 3: sums the shares of each cell's wind that other cells ask for.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/advection.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(AdvectParams);
READS(0, int, source);
ACCUMULATES(1, int, demand);  // One plane. Starts at 0.

FN void Run(ivec3 cell) {
  ivec3 wind = LOAD_WIND(source, params.grid, CellIndex(params.grid, cell));
  Overlap overlap = OverlapOf(cell, -Displacement(params, wind));
  for (int corner = overlap.nearest == cell ? 1 : 0; corner < 8; ++corner) {
    ivec3 giver = CornerCell(overlap, corner);
    if (!Contains(params.grid, giver)) continue;
    ACCUMULATE(demand[CellIndex(params.grid, giver)],
               RoundToInt(CornerWeight(overlap, corner) * kWholeDemand));
  }
}
