// Obstacles in the volume. Each cell has a resistance: wind that crosses it keeps exp(-resistance).
#ifndef SQUALL_WIND_BARRIERS_GLSL
#define SQUALL_WIND_BARRIERS_GLSL

#include "shaders/sim/wind/advection.glsl"

// A cell with this much holds no wind at all.
CONST float kSolid = 1000.0f;

struct Barrier {
  int index;  // As from CellIndex.
  float resistance;
};

#endif
