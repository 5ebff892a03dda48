// One explicit step of dv/dt = D laplacian(v). Each cell gives the same rounded share to each
// neighbour, so momentum is kept exactly. It leaves by the sides and the top, and not by the floor.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(DiffuseParams);
READS(0, int, source);
WRITES(1, int, target);

FN int Gift(int index) { return RoundToInt(float(source[index]) * params.share); }

FN void Run(ivec3 cell) {
  int row = params.grid.row;
  int layer = params.grid.layer;
  int below = cell.y == 0 ? 0 : row;
  for (int axis = 0; axis < 3; ++axis) {
    int i = CellIndex(params.grid, cell) + axis * params.grid.plane;
    target[i] = source[i] - 6 * Gift(i) + Gift(i - 1) + Gift(i + 1) + Gift(i - below) +
                Gift(i + row) + Gift(i - layer) + Gift(i + layer);
  }
}
