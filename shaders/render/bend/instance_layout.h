// What the vertex shader knows of one instance, declared once for C++ and GLSL (std430).
#ifndef SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_
#define SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_

#ifdef __cplusplus
#include "common/bend/bend.h"

namespace squall::render {
using glm::vec4;
using kernel::BendInstance;
#else
#include "shaders/render/bend/bend_layout.h"
#endif

struct InstanceData {
  // xyz: the model's axes in the world, in metres for each of its units. The three w are a
  // colour that tints it.
  vec4 axis_x;
  vec4 axis_y;
  vec4 axis_z;
  // xyz: the model's origin, relative to the camera. w: how far it gives way to trampling.
  vec4 origin;
  BendInstance bend;
  // Places in the list of extras: a vec4 for each zone's wind, and four for each joint's matrix.
  int first_zone;
  int zones;
  int first_joint;
  // 0 if COLOR_0 is data for the wind, and 1 if it is a tint.
  float tinted;
  // x: see fade.glsl. Only kVariantFading reads it.
  vec4 fade;
};

// What a pipeline is specialised for: a mode of bend_layout.h, plus these. A software driver runs
// both sides of every branch, so what a draw does not need must be left out of its shader.
const int kVariantModeBits = 3;
const int kVariantFlutters = 4;
const int kVariantZoned = 8;
const int kVariantPosed = 16;
const int kVariantDebug = 32;
const int kVariantStill = 64;  // The wind does not bend it.
// Part way between a model and its card cluster.
const int kVariantFading = 4096;
const int kVariantTrampled = 128;

// The longest arm that trampling turns.
const float kMostTrampledMetres = 0.8F;

// The debug views, as render::BendView numbers them.
const int kViewMask = 1;
const int kViewPivots = 2;
const int kViewPieces = 3;
const int kViewSkeleton = 4;
const int kViewSway = 5;
const int kViewFlow = 6;
const int kViewMotion = 7;

#ifdef __cplusplus
}  // namespace squall::render
#endif

#endif  // SQUALL_SHADERS_RENDER_BEND_INSTANCE_LAYOUT_H_
