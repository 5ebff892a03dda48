#include "client/render/openness.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "client/render/fog_grid.h"

namespace squall::render {
namespace {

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

void EstimateOpenness(const ModelBounds& bounds, const MeshData& mesh,
                      std::span<MeshVertex> vertices) {
  constexpr float kLeastOpenness = 0.25F;
  FogGrid fog;
  for (const MeshRange& range : mesh.ranges) fog.Add(bounds, mesh, range);

  FogGrid seen;
  for (int i = 0; i < kFogSide * kFogSide * kFogSide; ++i) {
    const glm::ivec3 cell(i % kFogSide, i / kFogSide % kFogSide, i / (kFogSide * kFogSide));
    seen[cell] = SkySeenFrom(cell, fog);
  }
  for (MeshVertex& vertex : vertices) {
    const glm::vec3 at = FogGrid::InCells(bounds, vertex.position);
    const float openness = std::min(kLeastOpenness + seen.Blended(at), 1.0F);
    vertex.tint.a = static_cast<uint8_t>(255 * openness);
  }
}

}  // namespace squall::render
