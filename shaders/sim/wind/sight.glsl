// Include this in a kernel after `params.grid` and the dense buffer `resistances`.

// The share of a motor's push that gets to a cell. The cell that it looks from does not count.
FN float ShareInSight(MotorStamp motor, ivec3 cell) {
  float stride = 0.4f;
  vec3 toward = motor.eye - (vec3(cell) + 0.5f);
  vec3 pace = DirectionOrZero(toward) * stride;
  int steps = int(min(Length(toward) * 2.5f, 1200.0f));
  float resistance = 0.0f;
  for (int i = 1; i <= steps; ++i) {
    vec3 passed = floor(vec3(cell) + 0.5f + pace * float(i));
    if (!Contains(params.grid, ivec3(passed)) || passed == floor(motor.eye)) break;
    resistance += resistances[DenseIndex(params.grid, ivec3(passed))] * stride;
    if (resistance > 20.0f) return 0.0f;
  }
  return resistance > 0.0f ? Exp(-resistance) : 1.0f;
}
