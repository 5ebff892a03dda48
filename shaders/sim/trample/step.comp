// Fades each cell, and stamps the undersides of colliders into it. After Feeley's "Interactive Wind
// and Vegetation in God of War". x is a cell of the tile, and y counts the tiles.
#include "shaders/sim/kernel.glsl"
#include "shaders/sim/math/exact.glsl"
#include "shaders/sim/trample/layout.glsl"

GROUP_SIZE(64, 1, 1);
PARAMS(TrampleParams);
READS(0, TrampleTile, tiles);
READS(1, TrampleStamp, stamps);
READS(2, ivec2, before);
WRITES(3, ivec2, after);

// The height of a sphere's underside, or its skirt's, over a place.
FN float UnderSphere(vec4 sphere, vec2 place) {
  float x = place.x - sphere.x;
  float z = place.y - sphere.z;
  float beyond = x * x + z * z - sphere.w * sphere.w;
  float root = Sqrt(beyond < 0.0f ? -beyond : x * x + z * z);
  if (beyond < 0.0f) return sphere.y - root;
  return root > sphere.w + kSkirtMetres ? kGreatestSize
                                        : sphere.y + (root - sphere.w) * kSkirtSlope;
}

// Of the spheres along the axis, the lowest here is a little downhill of the nearest.
// c holds the axis's level direction, 1 over its level length, and the sine of its slope.
FN float UnderPair(TrampleStamp pair, vec2 place) {
  float x = place.x - pair.a.x;
  float z = place.y - pair.a.z;
  float aside = x * pair.c.y - z * pair.c.x;
  float reach = max(pair.a.w, pair.b.w);
  float downhill = Sqrt(max(reach * reach - aside * aside, 0.25f * reach * reach)) * pair.c.w;
  float along = Saturate((x * pair.c.x + z * pair.c.y - downhill) * pair.c.z);
  vec4 lower = pair.a.y - pair.a.w < pair.b.y - pair.b.w ? pair.a : pair.b;
  return min(UnderSphere(pair.a + (pair.b - pair.a) * along, place), UnderSphere(lower, place));
}

// Twice the area that an edge and a place span. `to.w` is how far below 0 that may be.
FN float Spanned(vec4 from, vec4 to, vec2 place) {
  return (to.x - from.x) * (place.y - from.z) - (to.z - from.z) * (place.x - from.x);
}

// It is widened by half a cell, so that a thin one still marks a line of cells.
FN float UnderTriangle(TrampleStamp t, vec2 place) {
  float of_a = Spanned(t.b, t.c, place);
  float of_b = Spanned(t.c, t.a, place);
  float of_c = Spanned(t.a, t.b, place);
  if (of_a < t.c.w || of_b < t.a.w || of_c < t.b.w) return kGreatestSize;
  vec3 weights = max(vec3(of_a, of_b, of_c), vec3(1e-12f));
  return Divide(Dot(weights, vec3(t.a.y, t.b.y, t.c.y)), weights.x + weights.y + weights.z);
}

FN void Run(ivec3 id) {
  TrampleTile tile = tiles[id.y];
  vec2 within = vec2(float(id.x & (kTileSide - 1)), float(id.x >> 3)) + 0.5f;
  vec2 place = tile.corner + within * params.cell_size;
  int index = tile.slot * kTileCells + id.x;
  ivec2 cell = tile.is_new != 0 ? ivec2(0) : before[index];

  vec2 away = place - params.held_place;
  float square = away.x * away.x + away.y * away.y;
  float held_square = params.hold_radius * params.hold_radius;
  float pace = square >= 2.0f * held_square ? 1.0f : Saturate(Divide(square, held_square) - 1.0f);
  if (pace > 0.0f) cell.y -= int(float(cell.x) * params.fade_share * pace) + 1;
  if (cell.y <= 0) cell = ivec2(0);

  float lowest = kGreatestSize;
  for (int i = tile.first_stamp; i < tile.end_stamp; ++i) {
    vec4 bounds = stamps[i].bounds;
    if (place.x < bounds.x || place.y < bounds.y || place.x > bounds.z || place.y > bounds.w)
      continue;
    lowest = min(lowest, stamps[i].a.w < 0.0f ? UnderTriangle(stamps[i], place)
                                              : UnderPair(stamps[i], place));
  }
  if (lowest < kGreatestSize) {
    vec2 share = within * (1.0f / float(kTileSide));
    float ground = Lerp(Lerp(tile.ground.x, tile.ground.y, share.x),
                        Lerp(tile.ground.z, tile.ground.w, share.x), share.y);
    float height = min(max(lowest - ground, 0.0f), params.ceiling);
    int depth = int((params.ceiling - height) * kDepthUnitsPerMetre);
    // A shallower touch waits until the mark has faded up to it.
    if (depth >= cell.y) cell = ivec2(depth);
  }
  after[index] = cell;
}
