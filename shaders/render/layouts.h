// What the renderer hands to its shaders, declared once for C++ and GLSL. Blocks are made of
// four-part vectors and matrices, which both languages lay out alike.
// "World" positions here are in the world's axes, relative to the camera.
#ifndef SQUALL_SHADERS_RENDER_LAYOUTS_H_
#define SQUALL_SHADERS_RENDER_LAYOUTS_H_

#ifdef __cplusplus
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace squall::render {
using glm::mat4;
using glm::vec3;
using glm::vec4;
#endif

// Bindings of set 0, which changes once a frame.
const int kFrameBinding = 0;
const int kInstancesBinding = 1;
const int kDepthBinding = 2;
const int kAlbedoBinding = 3;
const int kNormalBinding = 4;
const int kShadowBinding = 5;
const int kLitBinding = 6;
const int kSlicesBinding = 7;
const int kExtrasBinding = 8;
const int kTrampleBinding = 9;
const int kBladesBinding = 10;

// Bindings of set 1: a material's texture, and the same without filtering, which is enough for a
// shadow map and is cheaper.
const int kColorBinding = 0;
const int kUnfilteredColorBinding = 1;

const int kMostCascades = 4;

// Toward the sun, which stands to the left of a camera that looks along -Z. Its length is not 1.
const vec3 kTowardSun = vec3(-0.62F, 0.66F, 0.42F);

// Depth is kNearMetres over the distance ahead: 1 at the near plane, and 0 in the sky.
const float kNearMetres = 0.02F;

// The ground's pattern repeats, so that it can be placed exactly however far the camera has gone.
const float kGroundPeriodMetres = 1000.0F;

struct FrameData {
  // The camera's view, and then the sun's for each shadow cascade.
  mat4 clip_from_world[1 + kMostCascades];
  // The ray through clip position (x, y) is forward + x right + y down, one metre ahead.
  vec4 ray_right;
  vec4 ray_down;
  vec4 ray_forward;
  // x and z wrap at kGroundPeriodMetres.
  vec4 eye;
  // xy: shown pixels. zw: one shaded pixel, as a share of the picture.
  vec4 picture;

  // For each cascade, from the sun's axes (SunAxes in cascades.h) to 0..1 across it and in depth.
  // The scale's w is the size of a texel in metres.
  vec4 cascade_scale[kMostCascades];
  vec4 cascade_offset[kMostCascades];
  // Distance ahead at which each cascade ends.
  vec4 cascade_ends;
  // xy: the share of the shadow map that one cascade has. z: one texel's share. w: the distance
  // at which shadows end.
  vec4 shadow_map;
  // xy: the trample field's corner. z: 1 over its side. w: its map's layers.
  vec4 trample;
  vec4 trample_ceiling;  // Only x.
};

// Push constants.
struct DrawData {
  // Display values, which multiply the texture.
  vec4 color;
  float alpha_cutoff;
  // How much light comes through from behind, from 0 to 1.
  float translucency;
  // 1 to show the colour as it is.
  float unlit;
  // Index into clip_from_world.
  int view;
  // Index into the instances, when they are drawn one at a time.
  int instance;
  // A debug view of bend/instance_layout.h, or 0.
  int bend_view;
};

#ifdef __cplusplus
}  // namespace squall::render
#endif

#endif  // SQUALL_SHADERS_RENDER_LAYOUTS_H_
