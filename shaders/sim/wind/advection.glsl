// Advection moves momentum as transfers: each is rounded once, added to one cell and taken from
// another, so none is made or lost inside the volume. Half of a step goes forward, where each cell
// sends its wind to where it is heading; half goes in reverse, where each cell pulls wind from
// where it came from ("Wind Simulation in God of War", GDC 2019). Wind may leave by any face.
#ifndef SQUALL_WIND_ADVECTION_GLSL
#define SQUALL_WIND_ADVECTION_GLSL

#include "shaders/sim/wind/grid.glsl"

struct AdvectParams {
  Grid grid;
  vec3 drift;            // How far the mean ambient wind goes in half a step.
  float cells_per_unit;  // How far one unit of dynamic wind goes in that time.
};

// Demands are summed as integers. This many units ask for all of a cell's wind.
CONST float kWholeDemand = 262144.0f;
CONST float kDemandPerUnit = 0.000003814697265625f;

FN vec3 Displacement(AdvectParams advect, ivec3 wind) {
  return vec3(wind) * advect.cells_per_unit + advect.drift;
}

// The eight cells that a displaced cell overlaps. Bits 0, 1 and 2 of a corner's number choose the
// further cell along x, y and z, so corner 0 is the cell itself unless the move is a cell or more.
// Weights come from the size of the move and not from a position, so mirror images stay exact.
struct Overlap {
  ivec3 nearest;
  ivec3 onward;  // 1 or -1.
  vec3 fraction;
};

FN Overlap OverlapOf(ivec3 cell, vec3 move) {
  vec3 size = abs(move);
  ivec3 whole = ivec3(size);
  Overlap overlap;
  overlap.onward = ivec3(move.x < 0.0f ? -1 : 1, move.y < 0.0f ? -1 : 1, move.z < 0.0f ? -1 : 1);
  overlap.nearest = cell + overlap.onward * whole;
  overlap.fraction = size - vec3(whole);
  return overlap;
}

FN ivec3 CornerCell(Overlap overlap, int corner) {
  return overlap.nearest + overlap.onward * ivec3(corner & 1, (corner >> 1) & 1, corner >> 2);
}

FN float CornerWeight(Overlap overlap, int corner) {
  vec3 f = overlap.fraction;
  return ((corner & 1) != 0 ? f.x : 1.0f - f.x) *
         (((corner & 2) != 0 ? f.y : 1.0f - f.y) * ((corner & 4) != 0 ? f.z : 1.0f - f.z));
}

#endif
