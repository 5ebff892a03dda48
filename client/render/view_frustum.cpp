#include "client/render/view_frustum.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "shaders/render/layouts.h"

namespace squall::render {

glm::mat4 ClipFromWorld(const Camera& camera, double aspect) {
  const glm::dmat3 axes = AxesOf(camera);
  const glm::dvec2 half_view = HalfViewAtOneMetre(camera, aspect);
  return glm::transpose(glm::mat4(glm::vec4(axes[0] / half_view.x, 0),
                                  glm::vec4(-axes[1] / half_view.y, 0),
                                  glm::vec4(0, 0, 0, kNearMetres), glm::vec4(axes[2], 0)));
}

Frustum::Frustum(const glm::mat4& clip_from_world) {
  const glm::mat4 rows = glm::transpose(clip_from_world);
  inward_planes_ = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1],
                    rows[3] - rows[2]};
  for (glm::vec4& plane : inward_planes_) plane /= glm::length(glm::vec3(plane));
}

bool Frustum::Touches(const Sphere& sphere) const {
  return std::ranges::all_of(inward_planes_, [&](const glm::vec4& plane) {
    return glm::dot(plane, glm::vec4(sphere.center, 1)) >= -sphere.radius;
  });
}

}  // namespace squall::render
