#pragma once

#include <glm/gtc/type_precision.hpp>
#include <glm/vec3.hpp>
#include <vector>

#include "client/render/camera.h"
#include "client/render/placement.h"

namespace squall::render {

struct Pen {
  glm::u8vec4 color;  // Display values.
  float width_pixels = 1.5F;
};

// As shaders/render/line.vert reads it, relative to the camera.
struct Line {
  glm::vec3 from;
  glm::vec3 to;
  Pen pen;
};

// Collects lines, which are given in the world's coordinates.
class LineList {
 public:
  LineList(const Camera& camera, double height_pixels);

  const glm::dvec3& eye() const { return eye_; }
  double MetresPerPixelAt(const glm::dvec3& point) const;

  void Add(const glm::dvec3& from, const glm::dvec3& to, const Pen& pen);
  void AddArrow(const glm::dvec3& from, const glm::dvec3& to, const Pen& pen);
  // The head of an arrow that ends at `tip` after travelling `shaft`. It faces the camera.
  void AddHead(const glm::dvec3& tip, const glm::dvec3& shaft, const Pen& pen);
  // The points center + x cos a + y sin a, for a from 0 to `turns` of a circle.
  void AddArc(const glm::dvec3& center, const glm::dvec3& x, const glm::dvec3& y, const Pen& pen,
              double turns = 1);
  // `share` of each edge is drawn, half at either end.
  void AddBox(const Transform& placement, const glm::dvec3& min, const glm::dvec3& max,
              const Pen& pen, double share = 1);

  const std::vector<Line>& lines() const { return lines_; }

 private:
  glm::dvec3 eye_;
  double radians_per_pixel_;
  std::vector<Line> lines_;
};

}  // namespace squall::render
