// Adds one motor's push to the cells of its box, weighted by how much of each it covers.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/motor.glsl"

GROUP_SIZE(4, 4, 4);
PARAMS(MotorParams);
READS(0, MotorStamp, motors);
WRITES(1, int, volume);

FN void Run(ivec3 id) {
  MotorStamp motor = motors[params.index];
  ivec3 cell = motor.first_cell + id;
  vec3 offset = CellOffset(motor, cell);
  if (!MayTouchCell(motor, offset)) return;
  int index = CellIndex(params.grid, cell);
  ivec3 wind = Pushed(LOAD_WIND(volume, params.grid, index), CellPush(motor, offset));
  STORE_WIND(volume, params.grid, index, wind);
}
