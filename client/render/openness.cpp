#include "client/render/openness.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>
#include <vector>

namespace squall::render {
namespace {

constexpr int kFogSide = 16;

// One value for each cell of a cube around the model.
class FogGrid {
 public:
  static bool Holds(const glm::ivec3& cell) {
    return glm::all(glm::lessThan(glm::uvec3(cell), glm::uvec3(kFogSide)));
  }

  float& operator[](const glm::ivec3& cell) { return values_[IndexOf(cell)]; }
  float operator[](const glm::ivec3& cell) const { return values_[IndexOf(cell)]; }

  float Blended(const glm::vec3& at) const {
    const glm::vec3 from_centers = at - 0.5F;
    const glm::vec3 low = glm::floor(from_centers);
    float sum = 0;
    for (int i = 0; i < 8; ++i) {
      const glm::vec3 cell = low + glm::vec3(i & 1, i >> 1 & 1, i >> 2);
      const glm::vec3 weights = 1.0F - glm::abs(from_centers - cell);
      sum += (*this)[cell] * weights.x * weights.y * weights.z;
    }
    return sum;
  }

 private:
  static size_t IndexOf(const glm::ivec3& cell) {
    const glm::ivec3 inside = glm::clamp(cell, 0, kFogSide - 1);
    return (inside.z * kFogSide + inside.y) * kFogSide + inside.x;
  }

  std::vector<float> values_ = std::vector<float>(size_t{kFogSide} * kFogSide * kFogSide);
};

// Corners are in cells. A large triangle is spread over points about a cell apart.
void AddTriangle(const glm::vec3& a, const glm::vec3& b, const glm::vec3& c, float solidity,
                 FogGrid& fog) {
  const float area = 0.5F * glm::length(glm::cross(b - a, c - a));
  const int points = 1 + static_cast<int>(2 * area);
  for (int i = 1; i <= points; ++i) {
    glm::vec2 at = glm::fract(0.5F + static_cast<float>(i) * glm::vec2(0.7549F, 0.5698F));
    if (at.x + at.y > 1) at = 1.0F - at;
    fog[a + at.x * (b - a) + at.y * (c - a)] += solidity * area / static_cast<float>(points);
  }
}

// The mean of what gets through from the neighbouring directions that do not point down.
float SkySeenFrom(const glm::ivec3& from, const FogGrid& fog) {
  constexpr int kDirections = 17;
  float seen = 0;
  for (int i = 0; i < 18; ++i) {
    const glm::ivec3 step(i % 3 - 1, i / 9, i / 3 % 3 - 1);
    if (step == glm::ivec3(0)) continue;
    float area = 0;
    for (glm::ivec3 cell = from + step; FogGrid::Holds(cell); cell += step) area += fog[cell];
    // Surfaces that face every way show half of their area to any one direction.
    seen += std::exp(-0.5F * area * glm::length(glm::vec3(step)));
  }
  return seen / kDirections;
}

}  // namespace

void EstimateOpenness(const ModelBounds& bounds, MeshData& mesh) {
  constexpr float kCardSolidity = 0.35F;  // Most of a leaf card is cut away.
  constexpr float kLeastOpenness = 0.25F;
  const float longest = std::max({bounds.size().x, bounds.size().y, bounds.size().z, 1e-20F});
  const auto in_cells = [&](const MeshVertex& vertex) {
    return (vertex.position - bounds.min) * (kFogSide / longest);
  };

  FogGrid fog;
  for (const MeshRange& range : mesh.ranges) {
    const bool solid = range.material->alpha_mode() == v1::ModelMaterial::ALPHA_OPAQUE;
    for (uint32_t i = range.first_index; i < range.first_index + range.index_count; i += 3) {
      const auto corner = [&](uint32_t n) { return in_cells(mesh.vertices[mesh.indices[i + n]]); };
      AddTriangle(corner(0), corner(1), corner(2), solid ? 1 : kCardSolidity, fog);
    }
  }

  FogGrid seen;
  for (int i = 0; i < kFogSide * kFogSide * kFogSide; ++i) {
    const glm::ivec3 cell(i % kFogSide, i / kFogSide % kFogSide, i / (kFogSide * kFogSide));
    seen[cell] = SkySeenFrom(cell, fog);
  }
  for (MeshVertex& vertex : mesh.vertices) {
    const float openness = std::min(kLeastOpenness + seen.Blended(in_cells(vertex)), 1.0F);
    vertex.tint.a = static_cast<uint8_t>(255 * openness);
  }
}

}  // namespace squall::render
