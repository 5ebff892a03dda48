// As shift.comp, for the pressure.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/pressure.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(ShiftParams);
READS(0, int, source);
WRITES(1, int, target);

FN void Run(ivec3 cell) {
  target[DenseIndex(params.grid, cell)] = PRESSURE_AT(source, params.grid, cell + params.by);
}
