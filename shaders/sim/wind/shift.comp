// Moves the volume by whole cells. The wind stays where it is in the world.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(ShiftParams);
READS(0, int, source);
WRITES(1, int, target);

FN void Run(ivec3 id) {
  ivec3 cell = params.corner + id;
  ivec3 wind = ivec3(0);
  if (Contains(params.grid, cell + params.by)) {
    wind = LOAD_WIND(source, params.grid, CellIndex(params.grid, cell + params.by));
  }
  STORE_WIND(target, params.grid, CellIndex(params.grid, cell), wind);
}
