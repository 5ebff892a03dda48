#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>

namespace squall::v1 {
class CameraState;
}  // namespace squall::v1

namespace squall::render {

// In the world's metres. It never rolls. Everything is drawn relative to its position, so a scene
// looks the same however far from the origin it stands.
struct Camera {
  glm::dvec3 position{0, 4, 20};
  glm::dvec3 target{0, 2, 0};
  double fov_degrees = 45;  // Vertical.

  bool operator==(const Camera&) const = default;
};

Camera CameraFrom(const v1::CameraState& state);

// Columns: right, up and forward. Defined even when it looks straight down, or at itself.
glm::dmat3 AxesOf(const Camera& camera);

// Below, `aspect` is width over height, and the picture runs from (0, 0) at its top left corner to
// (1, 1).

// Half of the width and height that it sees one metre ahead.
glm::dvec2 HalfViewAtOneMetre(const Camera& camera, double aspect);

// Where a point appears; nothing if it is behind the camera.
std::optional<glm::dvec2> Project(const Camera& camera, double aspect, const glm::dvec3& point);

// The unit direction from the camera through a spot in the picture.
glm::dvec3 RayThrough(const Camera& camera, double aspect, const glm::dvec2& spot);

}  // namespace squall::render
