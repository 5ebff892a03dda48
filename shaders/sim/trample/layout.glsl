// How the trample field and a tick's work on it lie in buffers.
#ifndef SQUALL_TRAMPLE_LAYOUT_GLSL
#define SQUALL_TRAMPLE_LAYOUT_GLSL

// The field is stored a tile at a time. A cell is two depths below the ceiling: held, and fading.
CONST int kTileSide = 8;
CONST int kTileCells = kTileSide * kTileSide;
CONST float kDepthUnitsPerMetre = 16777216.0f;

// Beside a round shape its underside carries on upward at this slope, for this many metres. A blade
// that stands there is in the way too, and a mark that moves does not jump from cell to cell.
CONST float kSkirtSlope = 2.0f;
CONST float kSkirtMetres = 0.25f;

// Positions count from the field's corner, and heights from a level near the ground there.
// A pair of spheres and all between them is a and b, with their radii. A triangle has a.w below 0.
struct TrampleStamp {
  vec4 a;
  vec4 b;
  vec4 c;
  vec4 bounds;  // The least X and Z that it marks, and the greatest.
};

struct TrampleTile {
  vec4 ground;  // Its heights at the corners, with X running fastest.
  vec2 corner;
  int slot;
  int is_new;  // The field has moved, and what the slot holds was another tile's.
  int first_stamp;
  int end_stamp;
  int padding0;
  int padding1;
};

struct TrampleParams {
  vec2 held_place;
  float hold_radius;  // 0 if none is followed.
  float cell_size;
  float ceiling;
  float fade_share;  // Of the held depth, in a tick.
};

#endif
