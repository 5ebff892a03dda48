// Adds or withdraws pressure. The stamp pushes along X, and that part is the amount.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/motor.glsl"
#include "shaders/sim/wind/pressure.glsl"

GROUP_SIZE(4, 4, 4);
PARAMS(MotorParams);
READS(0, MotorStamp, motors);
WRITES(1, int, pressures);
READS(2, float, resistances);

#include "shaders/sim/wind/sight.glsl"

FN void Run(ivec3 id) {
  MotorStamp motor = motors[params.index];
  ivec3 cell = motor.first_cell + id;
  vec3 offset = CellOffset(motor, cell);
  if (!MayTouchCell(motor, offset)) return;
  int index = DenseIndex(params.grid, cell);
  vec3 amount = CellPush(motor, offset) * ShareInSight(motor, cell);
  pressures[index] = max(Pushed(ivec3(pressures[index]), amount).x, -kRestingPressure);
}
