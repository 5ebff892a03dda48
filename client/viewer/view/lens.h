#pragma once

#include <glm/vec3.hpp>
#include <optional>

#include "client/render/camera.h"
#include "client/viewer/ui/geometry.h"

namespace squall::ui {

// A camera's picture at its place on the screen.
struct Lens {
  render::Camera camera;
  Rect area;

  double aspect() const { return area.width() / area.height(); }

  // Nothing if the point is behind the camera, or too far out of the picture to draw toward.
  std::optional<ImVec2> ToScreen(const glm::dvec3& point) const;
  glm::dvec3 RayThrough(ImVec2 pixel) const;
  // Where that ray meets a plane; nothing if it is behind the camera or nearly edge on.
  std::optional<glm::dvec3> OnPlane(ImVec2 pixel, const glm::dvec3& point,
                                    const glm::dvec3& normal) const;
  double MetresPerPixel(const glm::dvec3& point) const;

  // Both draw in the present ImGui window, over the scene.
  void DrawLine(const glm::dvec3& from, const glm::dvec3& to, ImU32 tint, float thickness) const;
  void DrawArrow(const glm::dvec3& from, const glm::dvec3& to, ImU32 tint, float thickness) const;
};

}  // namespace squall::ui
