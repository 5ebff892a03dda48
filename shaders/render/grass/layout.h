// What the grass's shaders are given, declared once for C++ and GLSL. Positions are relative to the
// camera.
#ifndef SQUALL_SHADERS_RENDER_GRASS_LAYOUT_H_
#define SQUALL_SHADERS_RENDER_GRASS_LAYOUT_H_

#ifdef __cplusplus
#include <glm/glm.hpp>

namespace squall::render {
using glm::ivec4;
using glm::mat4;
using glm::uvec4;
using glm::vec4;
#endif

// Bindings of the compute shaders' one set.
const int kGrassViewBinding = 0;
const int kGrassJobsBinding = 1;
const int kGrassNodesBinding = 2;
const int kGrassWorkBinding = 3;
const int kGrassBladesBinding = 4;
const int kGrassDepthBinding = 5;
const int kGrassTrampleBinding = 6;

const int kGrassGroupThreads = 128;
// A tile has a node each metre. Each is the ground's height, the kind's share, and the wind's X and
// Z.
const int kGrassTileMetres = 16;
const int kGrassNodesAlong = kGrassTileMetres + 1;
// A blade is known by its job, and under that its rank in the tile.
const int kGrassRankBits = 19;
// The count that decides whether the list would overflow tries one group in this many.
const int kGrassCountStride = 8;
// Each block of this many pixels a side has the depth of its farthest.
const int kDepthBlockPixels = 8;

// A near blade has five pairs of vertices and a tip, and a far one is a kite. A blade's vertices
// are numbered from a multiple of these.
const int kNearBladeSpan = 16;
const int kFarBladeSpan = 4;
const int kNearBladeIndices = 27;
const int kFarBladeIndices = 6;

// Words of the work buffer: two indirect draws, an indirect dispatch, counts, the blocks of depth,
// and then the blades that have been placed.
const int kNearDrawAt = 0;
const int kFarDrawAt = 5;
const int kShapeDispatchAt = 10;
const int kCountedAt = 13;
const int kPlacedAt = 14;
const int kNearWantedAt = 15;
const int kDepthBlocksAt = 16;

struct GrassView {
  mat4 clip_from_world;
  vec4 sides[4];  // Of the frustum, facing in.
  // xy: where the camera is in the ripples' noise. zw: the same a tick ago.
  vec4 ripples;
  // x: cells of that noise in a metre. y: the distance at which half of the blades are left.
  // z: how far blades are near ones. w: the size of a shaded pixel, one metre ahead.
  vec4 scales;
  vec4 trample;  // As in FrameData.
  // x: room for blades. y: room for near ones, which come first. z: where in the nodes each group's
  // job and first rank are. w: groups.
  ivec4 lists;
  // xy: blocks of depth. z: 1 to cull.
  ivec4 blocks;
};

// One kind on one tile.
struct GrassJob {
  vec4 corner;  // w: blades in the tile at full density.
  ivec4 where;  // Its nodes, its nodes of a tick ago, its seed, and its threads.
  vec4 clumps;  // The corner's place among the clumps: a fraction, and a whole cell.
  vec4 size;    // Height, width, variation and head.
  vec4 color;   // w: its variation.
  vec4 tip;     // w: how far it is drawn.
  vec4 pose;    // Droop and lean from the clump in radians, downhill, and clumps in a metre.
  vec4 wind;    // Half speed, sway, flutter, and the share of the faster swing.
  vec4 phases;  // Of the slower swing and the flutter in turns, and the same a tick ago.
};

struct Blade {
  vec4 root;  // w: its length.
  // xy: which way it bends, and as long as its tip's angle from upright. z: the share of that angle
  // that it has at the root. w: how nearly it has the far shape.
  vec4 bend;
  vec4 side;  // xy: from its middle to its edge, unbent. z: its head. w: how much of a field it
              // looks.
  // Colours of its root and tip, and how the first three of `bend` differed a tick ago, as halves.
  uvec4 bits;
};

#ifdef __cplusplus
}  // namespace squall::render
#endif

#endif  // SQUALL_SHADERS_RENDER_GRASS_LAYOUT_H_
