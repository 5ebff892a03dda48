#pragma once

#include <array>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "client/render/camera.h"

namespace squall::render {

// Relative to the camera.
struct Sphere {
  glm::vec3 center{0};
  float radius = 0;
};

// From positions relative to the camera to Vulkan's clip space, with depth as layouts.h has it.
glm::mat4 ClipFromWorld(const Camera& camera, double aspect);

// The four sides of a view, and the end at which its depth is 1.
class Frustum {
 public:
  explicit Frustum(const glm::mat4& clip_from_world);

  bool Touches(const Sphere& sphere) const;
  // The sides come first.
  const std::array<glm::vec4, 5>& inward_planes() const { return inward_planes_; }

 private:
  std::array<glm::vec4, 5> inward_planes_{};
};

}  // namespace squall::render
