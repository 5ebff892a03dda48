// As motor.comp, for a motor with obstacles in its box.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/motor.glsl"

GROUP_SIZE(4, 4, 4);
PARAMS(MotorParams);
READS(0, MotorStamp, motors);
WRITES(1, int, volume);
READS(2, float, resistances);

#include "shaders/sim/wind/sight.glsl"

FN void Run(ivec3 id) {
  MotorStamp motor = motors[params.index];
  ivec3 cell = motor.first_cell + id;
  vec3 offset = CellOffset(motor, cell);
  if (!MayTouchCell(motor, offset)) return;
  int index = CellIndex(params.grid, cell);
  vec3 push = CellPush(motor, offset) * ShareInSight(motor, cell);
  ivec3 wind = Pushed(LOAD_WIND(volume, params.grid, index), push);
  STORE_WIND(volume, params.grid, index, wind);
}
