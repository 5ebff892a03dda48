// Takes from the wind in each cell of an obstacle what that resists of its last move.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/barriers.glsl"

GROUP_SIZE(128, 1, 1);
PARAMS(AdvectParams);
READS(0, Barrier, barriers);
WRITES(1, int, volume);

FN void Run(ivec3 id) {
  Barrier barrier = barriers[id.x];
  ivec3 wind = ivec3(0);
  if (barrier.resistance < kSolid) {
    wind = LOAD_WIND(volume, params.grid, barrier.index);
    float loss = barrier.resistance * Length(Displacement(params, wind));
    if (loss == 0.0f) return;
    wind = ivec3(vec3(wind) * Exp(-loss));
  }
  STORE_WIND(volume, params.grid, barrier.index, wind);
}
