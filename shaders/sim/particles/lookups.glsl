// What a particle program can look up. Each takes its operation's detail, the particle's tag, and
// its operands, which are tame. The generated kernel includes it, and so does the interpreter.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/math/noise.glsl"
#include "shaders/sim/math/wind_sampler.glsl"
#include "shaders/sim/particles/arithmetic.glsl"
#include "shaders/sim/particles/layout.glsl"

GROUP_SIZE(128, 1, 1);
PARAMS(ProgramParams);
WRITES(0, uint, particles);
READS(1, vec4, inputs);
READS(2, vec4, volume);
READS(3, uint, level);

FN float Id(uint tag) { return float(int((tag >> kFateBits) % kIdPeriod)); }

FN float Random(int site, uint tag) {
  return UnitFloat(MixBits(MixBits(tag + params.tick_key) + uint(site) * kGoldenStep));
}

FN float Hash(float a, float b) {
  return UnitFloat(MixBits(MixBits(ChecksumWord(a) + params.emitter_key) + ChecksumWord(b)));
}

FN vec3 WithinNoise(vec3 point) { return min(max(point, vec3(-1e9f)), vec3(1e9f)); }

FN vec3 Noise(int noise, vec3 point) {
  vec3 cell = floor(WithinNoise(point));
  return ValueNoiseInCell(ivec3(cell) + ivec3(inputs[noise]), WithinNoise(point) - cell,
                          params.seeds[noise]);
}

// The curl of that noise, from its exact derivatives. So it has no divergence.
FN vec3 Curl(int noise, vec3 point) {
  vec3 whole = floor(WithinNoise(point));
  ivec3 cell = ivec3(whole) + ivec3(inputs[noise]);
  vec3 f = WithinNoise(point) - whole;
  vec3 t = vec3(Ease(f.x), Ease(f.y), Ease(f.z));
  vec3 slope = f * (1.0f - f) * (6.0f * kNoiseChannelScale);
  vec3 rise[4];
  vec3 edge[4];
  for (int i = 0; i < 4; ++i) {
    vec3 low = NoiseCorner(cell.x, cell.y + (i & 1), cell.z + (i >> 1), params.seeds[noise]);
    vec3 high = NoiseCorner(cell.x + 1, cell.y + (i & 1), cell.z + (i >> 1), params.seeds[noise]);
    rise[i] = high - low;
    edge[i] = low + rise[i] * t.x;
  }
  vec3 by_x = Lerp(Lerp(rise[0], rise[1], t.y), Lerp(rise[2], rise[3], t.y), t.z) * slope.x;
  vec3 by_y = Lerp(edge[1] - edge[0], edge[3] - edge[2], t.z) * slope.y;
  vec3 by_z = Lerp(edge[2] - edge[0], edge[3] - edge[1], t.y) * slope.z;
  return vec3(by_y.z - by_z.y, by_z.x - by_x.z, by_x.y - by_y.x);
}

FN vec4 CellRow(int grid, VolumeTaps taps, int at) {
  vec4 low = grid == kVolumeGrid ? volume[at] : inputs[at];
  vec4 high = grid == kVolumeGrid ? volume[at + taps.stride.x] : inputs[at + taps.stride.x];
  return low + (high - low) * taps.fraction.x;
}

FN vec4 CellLayer(int grid, VolumeTaps taps, int at) {
  vec4 low = CellRow(grid, taps, at);
  return low + (CellRow(grid, taps, at + taps.stride.y) - low) * taps.fraction.y;
}

// `point` is in cells from the grid's corner. The volume fades toward its sides; lattices hold.
FN vec4 Cells(int grid, vec3 point) {
  ivec4 size = ivec4(inputs[kGridsAt + grid]);
  float fade = grid == kVolumeGrid ? VolumeFade(point, ivec3(size)) : 1.0f;
  if (size.x == 0 || !(fade > kSmallestNumber)) return vec4(0.0f);
  VolumeTaps taps = FindVolumeTaps(point, ivec3(size));
  vec4 low = CellLayer(grid, taps, size.w + taps.first);
  vec4 high = CellLayer(grid, taps, size.w + taps.first + taps.stride.z);
  return (low + (high - low) * taps.fraction.z) * fade;
}

FN float MapSample(int index) {
  return float(int((level[kHeightMapAt + (index >> 1)] >> ((index & 1) << 4)) & 0xffffu));
}

// From 0 to 65,535, at a place that is given in samples.
FN float HeightMap(float x, float z) {
  float across = min(max(x, 0.0f), float(params.map_columns - 1));
  float down = min(max(z, 0.0f), float(params.map_rows - 1));
  int column = min(int(across), params.map_columns - 2);
  int row = min(int(down), params.map_rows - 2);
  int near = row * params.map_columns + column;
  int far = near + params.map_columns;
  return Lerp(Lerp(MapSample(near), MapSample(near + 1), across - float(column)),
              Lerp(MapSample(far), MapSample(far + 1), across - float(column)), down - float(row));
}

FN vec3 LevelVector(int at) {
  return vec3(uintBitsToFloat(level[at]), uintBitsToFloat(level[at + 1]),
              uintBitsToFloat(level[at + 2]));
}

// After Rockenbeck's talk on the wind of Ghost of Tsushima. `point` is from the grid's corner.
FN vec3 VorticalWind(int at, vec3 point) {
  vec3 offset = (point - LevelVector(at)) * uintBitsToFloat(level[at + 3]);
  float square = Dot(offset, offset);
  if (square >= 1.0f) return vec3(0.0f);
  // Softened at the centre, which has no direction.
  vec3 outward = offset * InverseSqrt(square + 0.01f);
  vec3 axis = LevelVector(at + 4);
  vec3 wind = LevelVector(at + 7);
  return (Cross(axis, outward) * wind.x + axis * wind.y + outward * wind.z) *
         ((1.0f - square) * (1.0f - square));
}

// Only those that touch the point's cell are tried.
FN vec3 Vorticals(vec3 place) {
  vec3 point = place - params.vortical_corner;
  vec3 among = point * params.vortical_cells_per_metre;
  vec3 to_end = vec3(params.vortical_cells) - among;
  vec3 sum = vec3(0.0f);
  if (min(min(among.x, among.y), among.z) < 0.0f || min(min(to_end.x, to_end.y), to_end.z) <= 0.0f)
    return sum;
  ivec3 cell = ivec3(among);
  int list = params.vortical_starts_at + cell.x +
             params.vortical_cells.x * (cell.y + params.vortical_cells.y * cell.z);
  for (int entry = int(level[list]); entry < int(level[list + 1]); ++entry)
    sum += VorticalWind(int(level[entry]), point);
  return sum;
}

// There is always one, if only a stand-in far below.
FN int NearestActor(vec3 point) {
  int nearest = params.actors_at;
  float least = 3e38f;
  for (int at = params.actors_at; at < params.actors_at + 2 * params.actors; at += 2) {
    vec3 away = vec3(inputs[at]) - point;
    nearest = Dot(away, away) < least ? at : nearest;
    least = min(least, Dot(away, away));
  }
  return nearest;
}

FN vec3 Nearest(vec3 point) { return vec3(inputs[NearestActor(point)]); }
FN vec3 NearestVelocity(vec3 point) { return vec3(inputs[NearestActor(point) + 1]); }
