#include "client/render/placement.h"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace squall::render {

bool IsMirrored(const Transform& placement) { return glm::determinant(placement.basis) < 0; }

glm::dvec3 UnitOr(const glm::dvec3& vector, const glm::dvec3& fallback) {
  const double length = glm::length(vector);
  return length > 1e-12 ? vector / length : fallback;
}

std::array<glm::dvec3, 8> CornersOf(const glm::dvec3& min, const glm::dvec3& max) {
  std::array<glm::dvec3, 8> corners{};
  for (int i = 0; i < 8; ++i) {
    corners[i] = {i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z};
  }
  return corners;
}

ModelBounds InMetres(const ModelBounds& bounds, const Transform& fit) {
  return {fit.Apply(bounds.min), fit.Apply(bounds.max)};
}

}  // namespace squall::render
