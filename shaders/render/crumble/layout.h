// What the disintegration shaders are handed, declared once for C++ and GLSL. A "mote" is a
// particle that the viewer owns. Places count from an anchor, which stays put while any mote lives.
#ifndef SQUALL_SHADERS_RENDER_CRUMBLE_LAYOUT_H_
#define SQUALL_SHADERS_RENDER_CRUMBLE_LAYOUT_H_

#ifdef __cplusplus
#include <glm/glm.hpp>

#include "common/disintegration/pattern.h"

namespace squall::render {
using glm::ivec3;
using glm::mat4;
using glm::vec3;
using glm::vec4;
using kernel::CrumblePattern;
using kernel::uint;
#else
#include "shaders/render/crumble/pattern.glsl"
#endif

const uint kMostCrumbles = 64U;
// In one frame, and alive. Past the second, the newest take the places of the oldest.
const uint kMostMoteBirths = 131072U;
const uint kMostMotes = 262144U;

const uint kMoteGroupSize = 128U;
// One thread looks through this many marks in a row, and a group through a square of such runs.
const int kMarksInRun = 32;
const int kMarkGroupSide = 8;

// The wind around each model is a lattice, whose nodes lie farther apart toward its ends.
const int kMoteLatticeNodes = 9;
const float kMoteLatticeReach = 32.0F;  // m
const int kWindsInRow = 512;            // Of the image that holds them.

// Bindings of the set that steps the motes. Set 2 of the draws has the first three, with one
// Crumble in place of all.
const int kMoteStepBinding = 0;
const int kCrumblesBinding = 1;
const int kCrumbleImageBinding = 2;  // The marks; or, in a draw, the pattern or the splats.
const int kLastDepthBinding = 3;
const int kLastNormalBinding = 4;
const int kMotesBinding = 5;
const int kMoteWorkBinding = 6;
const int kMoteWindBinding = 7;

// The set that splats them has these, and layouts.h's frame, depth and shadow.
const int kSplatStepBinding = 1;
const int kSplatsBinding = 3;
const int kSplatMotesBinding = 4;

// As v1::Motes::Source numbers them.
const uint kMoteFromLit = 1U;
const uint kMoteFromEmitter = 3U;

// One disintegration. Its 256 bytes suit the offsets of any device.
struct Crumble {
  CrumblePattern pattern;
  uint cut;
  // Marks from the first level up to the second become motes now, and those up to the third may
  // emit early.
  uint emits_from;
  uint emits_to;
  uint early_to;
  vec3 char_color;
  float front;
  vec3 glow_color;
  float edge;
  float edge_glow;
  uint slot;
  uint color_from;
  int lattice_at;  // Below 0, it has no motes, and any that are left die.
  float density;
  float size;
  float normal_speed;
  float spread;
  float lifetime;
  float lifetime_variation;
  float fade_out;
  float blend;
  float gravity;
  float drag;
  float variation;
  float turbulence;
  float bounce;
  float grip;
  uint collides;
  uint forgets;  // Its older motes die now.
  vec3 sink;
  float pull;
  vec3 color;
  float glow;
  vec3 end_color;
  float padding0;
  vec3 lattice_center;
  float padding1;
};

// From the last frame to this one. The camera is the last frame's, as the G-buffer still is.
struct MoteStep {
  mat4 clip_from_eye;
  vec3 ray_right;
  float seconds;
  vec3 ray_down;
  float phase;  // Of the turbulence, in radians.
  vec3 ray_forward;
  uint random;
  vec3 eye;
  uint is_flat;  // There is no terrain.
  vec3 volume_corner;
  float cells_per_metre;
  ivec3 cells;
  int cells_at;  // Below 0 if the volume is still.
  // These are for drawing, with this frame's camera.
  vec3 anchor_from_eye;
  float pixels_per_metre;  // One metre ahead.
  // No model emits outside these.
  uint lowest_level;
  uint highest_level;
  float padding0;
  float padding1;
};

struct Mote {
  vec3 position;
  float size;  // As drawn. 0 is not drawn.
  vec3 velocity;
  float age;
  uint color;  // As drawn: a display colour, and in alpha the share of it that needs no light.
  uint tag;    // Random bits, and in the low byte 1 + its slot. 0 once it has died.
  uint birth_color;
  float birth_size;
};

// Counters that stay on the device. The list of pixels follows them.
struct MoteWork {
  uint spawn_groups[4];
  uint move_groups[4];
  uint used;  // Places in the ring.
  uint appended;
  uint births;
  uint first_birth;
  uint next_place;
  // By slot.
  uint area[kMostCrumbles];
  uint wanted[kMostCrumbles];
  float granted[kMostCrumbles];  // A share of those wanted.
  uint born[kMostCrumbles];
};

#ifdef __cplusplus
}  // namespace squall::render
#endif

#endif  // SQUALL_SHADERS_RENDER_CRUMBLE_LAYOUT_H_
