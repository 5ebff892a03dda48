// Adds one motor's push to the cells of its box, weighted by how much of each it covers.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/motor.glsl"

GROUP_SIZE(4, 4, 4);
PARAMS(MotorParams);
READS(0, MotorStamp, motors);
WRITES(1, int, volume);

// The samples lie symmetrically about the cell's centre and are summed as integers, so pushes that
// mirror each other cancel exactly.
FN ivec3 SumSamples(MotorStamp motor, vec3 cell_offset) {
  float half_gap = Reciprocal(float(2 * motor.samples));
  ivec3 sum = ivec3(0);
  for (int z = 1 - motor.samples; z < motor.samples; z += 2) {
    for (int y = 1 - motor.samples; y < motor.samples; y += 2) {
      for (int x = 1 - motor.samples; x < motor.samples; x += 2) {
        vec3 offset = cell_offset + vec3(ivec3(x, y, z)) * half_gap;
        vec3 own = ToOwnSpace(motor, offset);
        float coverage = Coverage(motor, own);
        if (coverage == 0.0f) continue;
        sum += RoundToInt(Push(motor, offset, own, half_gap) * (coverage * kUnitsPerSpeed));
      }
    }
  }
  return sum;
}

FN void Run(ivec3 id) {
  MotorStamp motor = motors[params.index];
  ivec3 cell = motor.first_cell + id;
  vec3 offset = CellOffset(motor, cell);
  if (!MayTouchCell(motor, offset)) return;
  vec3 push = vec3(SumSamples(motor, offset)) * kSpeedPerUnit * motor.gain;
  vec3 limit = vec3(float(kMaxUnits));
  int index = CellIndex(params.grid, cell);
  ivec3 wind = LOAD_WIND(volume, params.grid, index) + RoundToInt(min(max(push, -limit), limit));
  wind = min(max(wind, -kMaxUnits), kMaxUnits);
  STORE_WIND(volume, params.grid, index, wind);
}
