// Decays the wind, and exports it for receivers as x, y, z and speed in m/s.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/wind/grid.glsl"

GROUP_SIZE(16, 2, 2);
PARAMS(FinishParams);
WRITES(0, int, volume);
WRITES(1, vec4, exported);

FN void Run(ivec3 cell) {
  int index = CellIndex(params.window.grid, cell);
  // Truncated toward 0. Rounded to nearest, faint wind would never die.
  ivec3 wind = ivec3(vec3(LOAD_WIND(volume, params.window.grid, index)) * params.keep);
  STORE_WIND(volume, params.window.grid, index, wind);
  vec3 velocity = vec3(wind) * kSpeedPerUnit;
  exported[WholeIndex(params.window, cell)] = vec4(velocity, Length(velocity));
}
