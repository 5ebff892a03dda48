// Pressure, the optional attribute of "Wind Simulation in God of War". A dense buffer holds how far
// each cell is from the resting pressure, so that zeros are air at rest, as is all beyond the
// edges.
#ifndef SQUALL_WIND_PRESSURE_GLSL
#define SQUALL_WIND_PRESSURE_GLSL

#include "shaders/sim/wind/barriers.glsl"

CONST int kRestingPressure = 1048576;
// The most of a cell that one pass carries through a face, and diffuses through it. Six of each are
// less than all, so pressure never goes negative.
CONST float kMostCarried = 0.14f;
CONST float kMostDiffused = 0.025f;

struct PressureFlowParams {
  AdvectParams advect;  // For one pass.
  float diffused;
};

struct PressurePushParams {
  Grid grid;
  float gain;  // Units of wind for each unit that a cell's two neighbours differ by.
};

FN ivec3 UnitAlong(int axis) {
  return ivec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
}

// Macros, because GLSL cannot pass a buffer to a function.
#define PRESSURE_AT(buffer, grid, cell) \
  (Contains(grid, cell) ? (buffer)[DenseIndex(grid, cell)] : 0)
#define IS_SHUT(buffer, grid, cell) \
  ((cell).y < 0 || (Contains(grid, cell) && (buffer)[DenseIndex(grid, cell)] >= kSolid))

#endif
