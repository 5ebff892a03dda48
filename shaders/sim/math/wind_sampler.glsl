// How every receiver reads the wind: on the host, in kernels and in the renderer.
#ifndef SQUALL_MATH_WIND_SAMPLER_GLSL
#define SQUALL_MATH_WIND_SAMPLER_GLSL

#include "shaders/sim/math/noise.glsl"

// A gust and the lull after it take a lattice cell each.
CONST float kNoiseCellsPerGust = 2.0f;

// A gust's parts along the wind, across it and upward. Together they are no longer than 1.
CONST float kGustAlong = 0.9f;
CONST float kGustAcross = 0.4f;
CONST float kGustUpward = 0.15f;

// The ambient wind around an origin, which should be near the points sampled. AmbientAround in
// common/math/ambient.h makes one. Its layout is the same in C++, std140 and std430.
struct LocalAmbient {
  vec3 mean;  // m/s
  float noise_cells_per_metre;
  vec3 gust_along;  // What each channel of the noise adds at its strongest, in m/s.
  float gust_upward;
  vec3 gust_across;
  uint seed;
  ivec3 origin_cell;  // Where the origin lies in the noise.
  int padding0;
  vec3 origin_fraction;
  int padding1;
};

FN vec3 GustyWind(LocalAmbient ambient, vec3 noise) {
  vec3 wind = ambient.mean + ambient.gust_along * noise.x + ambient.gust_across * noise.y;
  return vec3(wind.x, wind.y + ambient.gust_upward * noise.z, wind.z);
}

// The ambient wind in m/s, at `offset` metres from the origin.
FN vec3 AmbientWind(LocalAmbient ambient, vec3 offset) {
  vec3 point = ambient.origin_fraction + offset * ambient.noise_cells_per_metre;
  vec3 cell = floor(point);
  return GustyWind(ambient,
                   ValueNoiseInCell(ambient.origin_cell + ivec3(cell), point - cell, ambient.seed));
}

// The volume's share in the wind at `point`, which is in cells from its least corner. It falls to
// 0 over the outer two cells. Grass lives at the floor, so there it falls over the cell below.
FN float VolumeFade(vec3 point, ivec3 cells) {
  vec3 to_end = vec3(cells) - point;
  return Saturate(0.5f * min(point.x, to_end.x)) * Saturate(min(point.y + 1.0f, 0.5f * to_end.y)) *
         Saturate(0.5f * min(point.z, to_end.z));
}

// The eight cells around a point, in a volume stored with x fastest and z slowest.
struct VolumeTaps {
  int first;
  ivec3 stride;  // From a cell to the next along each axis; 0 where the volume ends.
  vec3 fraction;
};

FN VolumeTaps FindVolumeTaps(vec3 point, ivec3 cells) {
  vec3 among_centres = min(max(point - 0.5f, vec3(0.0f)), vec3(cells - 1));
  ivec3 low = ivec3(among_centres);
  VolumeTaps taps;
  taps.first = low.x + cells.x * (low.y + cells.y * low.z);
  taps.stride = (min(low + 1, cells - 1) - low) * ivec3(1, cells.x, cells.x * cells.y);
  taps.fraction = among_centres - vec3(low);
  return taps;
}

// Blends the taps from `wind`, an array of vec4. GLSL cannot pass a buffer to a function.
#define BLEND_VOLUME_ROW(wind, taps, at) \
  Lerp(vec3((wind)[at]), vec3((wind)[(at) + (taps).stride.x]), (taps).fraction.x)
#define BLEND_VOLUME_LAYER(wind, taps, at)                                                     \
  Lerp(BLEND_VOLUME_ROW(wind, taps, at), BLEND_VOLUME_ROW(wind, taps, (at) + (taps).stride.y), \
       (taps).fraction.y)
#define BLEND_VOLUME(wind, taps)                     \
  Lerp(BLEND_VOLUME_LAYER(wind, taps, (taps).first), \
       BLEND_VOLUME_LAYER(wind, taps, (taps).first + (taps).stride.z), (taps).fraction.z)

#endif
