// Carries and diffuses pressure. The cells on both sides of a face work out the same two transfers,
// so the total is kept exactly. Nothing passes the floor or a solid cell, but for the resting air
// that the ambient wind brings: that wind has a shadow of its own, and would be stopped twice.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/pressure.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(PressureFlowParams);
READS(0, int, source);
READS(1, int, volume);
READS(2, float, resistances);
WRITES(3, int, target);

FN int Transfer(int pressure, float carried) {
  return int(float(kRestingPressure + pressure) * (max(carried, 0.0f) + params.diffused));
}

FN void Run(ivec3 cell) {
  Grid grid = params.advect.grid;
  int own = source[DenseIndex(grid, cell)];
  int result = IS_SHUT(resistances, grid, cell) ? 0 : own;
  for (int face = IS_SHUT(resistances, grid, cell) ? 6 : 0; face < 6; ++face) {
    int axis = face >> 1;
    int side = (face & 1) * 2 - 1;
    ivec3 other = cell + UnitAlong(axis) * side;
    if (IS_SHUT(resistances, grid, other)) {
      float passing =
          min(max(params.advect.drift[axis], -kMostCarried), kMostCarried) * float(side);
      result += Transfer(0, -passing) - Transfer(0, passing);
      continue;
    }
    int winds = LimitSpeed(volume[CellIndex(grid, cell) + axis * grid.plane]) +
                LimitSpeed(volume[CellIndex(grid, other) + axis * grid.plane]);
    float move = float(winds) * 0.5f * params.advect.cells_per_unit + params.advect.drift[axis];
    float outward = min(max(move, -kMostCarried), kMostCarried) * float(side);
    result += Transfer(PRESSURE_AT(source, grid, other), -outward) - Transfer(own, outward);
  }
  target[DenseIndex(grid, cell)] = min(max(result, -kRestingPressure), kMaxUnits);
}
