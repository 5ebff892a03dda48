// Pushes the air down the gradient of the pressure.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/motor.glsl"
#include "shaders/sim/wind/pressure.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(PressurePushParams);
READS(0, int, pressures);
READS(1, float, resistances);
WRITES(2, int, volume);

// A wall pushes back as hard as it is pushed.
FN int Beside(ivec3 cell, ivec3 other) {
  if (IS_SHUT(resistances, params.grid, other)) return pressures[DenseIndex(params.grid, cell)];
  return PRESSURE_AT(pressures, params.grid, other);
}

FN float Fall(ivec3 cell, int axis) {
  return float(Beside(cell, cell - UnitAlong(axis)) - Beside(cell, cell + UnitAlong(axis)));
}

FN void Run(ivec3 cell) {
  if (IS_SHUT(resistances, params.grid, cell)) return;
  int index = CellIndex(params.grid, cell);
  vec3 push = vec3(Fall(cell, 0), Fall(cell, 1), Fall(cell, 2)) * params.gain;
  ivec3 wind = Pushed(LOAD_WIND(volume, params.grid, index), push);
  STORE_WIND(volume, params.grid, index, wind);
}
