// Reverse advection, part 2 of 3: works out the wind that each cell offers to those that pull from
// it. A cell that gave more than it has would blow backward, so large demands are scaled down.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/advection.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(AdvectParams);
READS(0, int, source);
READS(1, int, demand);
WRITES(2, float, offers);
WRITES(3, int, target);  // The source, less what leaves the volume.

// The share of a cell that is still inside the volume, along one axis, once it has moved.
FN float ShareInside(float move, int position, int cells) {
  return 1.0f - Saturate(abs(move) - float(move < 0.0f ? position : cells - 1 - position));
}

FN void Run(ivec3 cell) {
  int index = CellIndex(params.grid, cell);
  ivec3 wind = LOAD_WIND(source, params.grid, index);
  vec3 move = Displacement(params, wind);
  // No cell beyond the edge pulls, and wind would pile up there, so the edge lets it out itself.
  ivec3 cells = params.grid.cells;
  float outflow = 1.0f - ShareInside(move.x, cell.x, cells.x) *
                             ShareInside(move.y, cell.y, cells.y) *
                             ShareInside(move.z, cell.z, cells.z);
  float asked = float(demand[index]) * kDemandPerUnit + outflow;
  vec3 offer = vec3(wind) * Reciprocal(max(asked, 1.0f));
  ivec3 kept = wind - RoundToInt(offer * outflow);
  STORE_WIND(offers, params.grid, index, offer);
  STORE_WIND(target, params.grid, index, kept);
}
