#include "client/viewer/view/lens.h"

#include <glm/geometric.hpp>

namespace squall::ui {

std::optional<ImVec2> Lens::ToScreen(const glm::dvec3& point) const {
  constexpr double kFarthestPictures = 20;
  const std::optional<glm::dvec2> spot = render::Project(camera, aspect(), point);
  if (!spot || !(glm::length(*spot) < kFarthestPictures)) return std::nullopt;
  return area.min + ImVec2(spot->x * area.width(), spot->y * area.height());
}

glm::dvec3 Lens::RayThrough(ImVec2 pixel) const {
  const ImVec2 inside = pixel - area.min;
  return render::RayThrough(camera, aspect(), {inside.x / area.width(), inside.y / area.height()});
}

std::optional<glm::dvec3> Lens::OnPlane(ImVec2 pixel, const glm::dvec3& point,
                                        const glm::dvec3& normal) const {
  const glm::dvec3 ray = RayThrough(pixel);
  const double slope = glm::dot(ray, normal);
  if (!(std::abs(slope) > 0.01)) return std::nullopt;
  const double distance = glm::dot(point - camera.position, normal) / slope;
  if (distance <= 0) return std::nullopt;
  return camera.position + ray * distance;
}

double Lens::MetresPerPixel(const glm::dvec3& point) const {
  const double depth = glm::dot(point - camera.position, render::AxesOf(camera)[2]);
  return std::max(depth, 0.01) * 2 * render::HalfViewAtOneMetre(camera, aspect()).y / area.height();
}

void Lens::DrawLine(const glm::dvec3& from, const glm::dvec3& to, ImU32 tint,
                    float thickness) const {
  const std::optional<ImVec2> start = ToScreen(from);
  const std::optional<ImVec2> end = ToScreen(to);
  if (start && end) ImGui::GetWindowDrawList()->AddLine(*start, *end, tint, thickness);
}

void Lens::DrawArrow(const glm::dvec3& from, const glm::dvec3& to, ImU32 tint,
                     float thickness) const {
  const std::optional<ImVec2> start = ToScreen(from);
  const std::optional<ImVec2> tip = ToScreen(to);
  if (!start || !tip || Length(*tip - *start) < 1) return;
  const float length = Length(*tip - *start);
  const ImVec2 head = (*tip - *start) * (std::min(thickness * 5, length / 2) / length);
  const ImVec2 side = ImVec2(-head.y, head.x) * 0.42F;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 half_pixel(0.5F, 0.5F);  // Which AddLine adds.
  list.AddLine(*start - half_pixel, *tip - head - half_pixel, tint, thickness);
  list.AddTriangleFilled(*tip, *tip - head + side, *tip - head - side, tint);
}

}  // namespace squall::ui
