// Shares the sun's shadow map out over the view, with more texels for what is near.
#pragma once

#include <cstdint>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "client/render/camera.h"
#include "client/render/view_frustum.h"

namespace squall::render {

// Columns: two axes across the sunlight, and the direction to the sun.
glm::dmat3 SunAxes();

struct Cascade {
  // Its box in the sun's axes, relative to the camera.
  glm::vec3 min{0};
  glm::vec3 max{1};
  // Its part of the shadow map, in texels.
  glm::uvec2 corner{0};
  glm::uvec2 size{0};
  // It serves what is nearer than this and beyond the cascade before it.
  float end_metres = 0;

  glm::mat4 ClipFromWorld() const;
};

struct Cascades {
  std::vector<Cascade> nearest_first;
  // Shadows fade out toward this distance ahead.
  float reach_metres = 1;
};

// None, one, two or four, each fitted to the casters whose shadows may fall in its stretch of the
// view. Their sizes move in steps and their texels hold still in the world, so edges do not crawl.
Cascades FitCascades(const Camera& camera, double aspect, std::span<const Sphere> casters,
                     uint32_t map_texels, double ground_height = 0);

}  // namespace squall::render
