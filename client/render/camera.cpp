#include "client/render/camera.h"

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "client/render/placement.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {

Camera CameraFrom(const v1::CameraState& state) {
  return {ToVector(state.position()), ToVector(state.target()), state.fov()};
}

glm::dmat3 AxesOf(const Camera& camera) {
  const glm::dvec3 forward = UnitOr(camera.target - camera.position, {0, 0, -1});
  const glm::dvec3 right = UnitOr(glm::cross(forward, glm::dvec3(0, 1, 0)), {1, 0, 0});
  return {right, glm::cross(right, forward), forward};
}

glm::dvec2 HalfViewAtOneMetre(const Camera& camera, double aspect) {
  return glm::dvec2(aspect, 1) * std::tan(glm::radians(camera.fov_degrees) / 2);
}

std::optional<glm::dvec2> Project(const Camera& camera, double aspect, const glm::dvec3& point) {
  const glm::dvec3 seen = (point - camera.position) * AxesOf(camera);
  if (seen.z <= 0) return std::nullopt;
  return 0.5 + 0.5 * glm::dvec2(seen.x, -seen.y) / (seen.z * HalfViewAtOneMetre(camera, aspect));
}

glm::dvec3 RayThrough(const Camera& camera, double aspect, const glm::dvec2& spot) {
  const glm::dvec2 across = (2.0 * spot - 1.0) * HalfViewAtOneMetre(camera, aspect);
  return glm::normalize(AxesOf(camera) * glm::dvec3(across.x, -across.y, 1));
}

}  // namespace squall::render
