// How particles, and all that their programs read, lie in buffers.
#ifndef SQUALL_PARTICLES_LAYOUT_GLSL
#define SQUALL_PARTICLES_LAYOUT_GLSL

// A block holds one field of this many places, then the next field, and so on.
CONST int kBlockPlaces = 256;

FN int WordOfPlace(int place, int field, int fields) {
  return ((place >> 8) * fields + field) * kBlockPlaces + (place & 255);
}

// The fields that every particle has.
CONST int kTagField = 0;
CONST int kPositionField = 1;
CONST int kVelocityField = 4;
CONST int kAgeField = 7;
CONST int kLifetimeField = 8;
CONST int kFixedFields = 9;

// A tag is the number of a particle's birth, and under that its fate. One that has died stays for a
// tick, so that the host can see what it emitted. An empty place is all zeros.
CONST int kFateBits = 3;
CONST uint kFateMask = 7u;
CONST uint kAlive = 1u;
CONST uint kKilled = 2u;
CONST uint kOverflowed = 3u;
CONST uint kStillborn = 4u;  // It overflowed in `spawn`. The update makes it kOverflowed.
CONST uint kIdPeriod = 16777215u;

// The fields of noise, each with a seed and an offset in whole cells.
CONST int kArtistsNoise = 0;
CONST int kGustNoise = 1;
CONST int kCalmNoise = 2;
CONST int kWindyNoise = 3;
CONST int kHillNoise = 4;  // And the three octaves after it.
CONST int kNoises = 8;

// The inputs are vec4s: the offset of each noise, then the size and the start of each grid, then
// the program's own numbers. Actors and lattices follow.
CONST int kVolumeGrid = 0;
CONST int kAmbientGrid = 1;
CONST int kFarGrid = 2;
CONST int kGridsAt = 8;
CONST int kUniformsAt = 11;

// The level's buffer holds words: vorticals, where each cell's list of them starts, those lists,
// and then the height map, two samples to a word.
CONST int kMostVorticals = 4096;
CONST int kVorticalWords = 10;  // Position, 1 / radius, axis and wind.
CONST int kMostVorticalCells = 32768;
CONST int kMostVorticalEntries = 262144;
CONST int kHeightMapAt =
    kMostVorticals * kVorticalWords + kMostVorticalCells + 1 + kMostVorticalEntries;

struct ProgramParams {
  ivec3 vortical_cells;
  float vortical_cells_per_metre;
  vec3 vortical_corner;  // Of their grid, in the emitter's space.
  int vortical_starts_at;
  uint seeds[kNoises];
  uint emitter_key;
  uint tick_key;
  int fields;
  int actors_at;  // A position and a velocity for each.
  int actors;
  int map_columns;
  int map_rows;
  int padding;
};

struct PlaceParams {
  int fields;
};

#endif
