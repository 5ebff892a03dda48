#include "client/render/fog_grid.h"

#include <glm/geometric.hpp>

namespace squall::render {
namespace {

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

}  // namespace

void FogGrid::Add(const ModelBounds& bounds, const MeshData& mesh, const MeshRange& range) {
  constexpr float kCardSolidity = 0.35F;  // Most of a leaf card is cut away.
  const bool solid = range.material->alpha_mode() == v1::ModelMaterial::ALPHA_OPAQUE;
  for (uint32_t i = range.first_index; i < range.first_index + range.index_count; i += 3) {
    const auto corner = [&](uint32_t n) {
      return InCells(bounds, mesh.vertices[mesh.indices[i + n]].position);
    };
    AddTriangle(corner(0), corner(1), corner(2), solid ? 1 : kCardSolidity, *this);
  }
}

}  // namespace squall::render
