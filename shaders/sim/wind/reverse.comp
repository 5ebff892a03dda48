// Reverse advection, part 3 of 3: each cell pulls wind from the cells that it came from.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/advection.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(AdvectParams);
READS(0, int, source);
READS(1, float, offers);
ACCUMULATES(2, int, target);

FN void Run(ivec3 cell) {
  int index = CellIndex(params.grid, cell);
  int plane = params.grid.plane;
  Overlap overlap = OverlapOf(cell, -Displacement(params, LOAD_WIND(source, params.grid, index)));
  ivec3 gain = ivec3(0);
  for (int corner = overlap.nearest == cell ? 1 : 0; corner < 8; ++corner) {
    ivec3 giver = CornerCell(overlap, corner);
    if (!Contains(params.grid, giver)) continue;
    int from = CellIndex(params.grid, giver);
    vec3 offer = vec3(offers[from], offers[from + plane], offers[from + 2 * plane]);
    ivec3 loss = -RoundToInt(offer * CornerWeight(overlap, corner));
    ACCUMULATE_WIND(target, params.grid, from, loss);
    gain -= loss;
  }
  ACCUMULATE_WIND(target, params.grid, index, gain);
}
