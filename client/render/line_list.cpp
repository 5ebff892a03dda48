#include "client/render/line_list.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <numbers>

namespace squall::render {

LineList::LineList(const Camera& camera, double height_pixels)
    : eye_(camera.position),
      radians_per_pixel_(2 * HalfViewAtOneMetre(camera, 1).y / height_pixels) {}

double LineList::MetresPerPixelAt(const glm::dvec3& point) const {
  return std::max(glm::distance(point, eye_), 1e-3) * radians_per_pixel_;
}

void LineList::Add(const glm::dvec3& from, const glm::dvec3& to, const Pen& pen) {
  lines_.push_back({from - eye_, to - eye_, pen});
}

void LineList::AddArrow(const glm::dvec3& from, const glm::dvec3& to, const Pen& pen) {
  Add(from, to, pen);
  AddHead(to, to - from, pen);
}

void LineList::AddHead(const glm::dvec3& tip, const glm::dvec3& shaft, const Pen& pen) {
  constexpr double kHeadPixels = 11;
  const double length = std::min(kHeadPixels * MetresPerPixelAt(tip), 0.45 * glm::length(shaft));
  const glm::dvec3 back = UnitOr(-shaft, glm::dvec3(0)) * length;
  const glm::dvec3 side = UnitOr(glm::cross(shaft, tip - eye_), {1, 0, 0}) * (0.45 * length);
  Add(tip, tip + back + side, pen);
  Add(tip, tip + back - side, pen);
}

void LineList::AddArc(const glm::dvec3& center, const glm::dvec3& x, const glm::dvec3& y,
                      const Pen& pen, double turns) {
  // With 5 sqrt(r) sides, a circle of r pixels strays a fifth of a pixel from true.
  const double pixels = std::max(glm::length(x), glm::length(y)) / MetresPerPixelAt(center);
  const double sides = std::fmin(std::fmax(5 * std::sqrt(pixels), 8), 96);
  const int steps = static_cast<int>(std::ceil(sides * turns));
  glm::dvec3 last = center + x;
  for (int step = 1; step <= steps; ++step) {
    const double angle = 2 * std::numbers::pi * turns * step / steps;
    const glm::dvec3 next = center + x * std::cos(angle) + y * std::sin(angle);
    Add(last, next, pen);
    last = next;
  }
}

void LineList::AddBox(const Transform& placement, const glm::dvec3& min, const glm::dvec3& max,
                      const Pen& pen, double share) {
  const std::array<glm::dvec3, 8> corners = CornersOf(min, max);
  for (int corner = 0; corner < 8; ++corner) {
    for (const int axis : {1, 2, 4}) {
      const glm::dvec3 end = glm::mix(corners[corner], corners[corner ^ axis], share / 2);
      Add(placement.Apply(corners[corner]), placement.Apply(end), pen);
    }
  }
}

}  // namespace squall::render
