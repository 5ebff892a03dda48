#include "client/render/cluster_mesh.h"

#include <algorithm>
#include <array>
#include <span>

#include "client/render/fog_grid.h"
#include "client/render/openness.h"

namespace squall::render {
namespace {

// Solids, sheets and leaves.
constexpr std::array<float, 3> kTranslucencies = {0, 0.5F, 1};

size_t KindOfSurface(const v1::ModelMaterial& material) {
  if (material.alpha_mode() != v1::ModelMaterial::ALPHA_OPAQUE) return 2;
  return material.double_sided() ? 1 : 0;
}

// The kind of which the source has most around a triangle, whose corners are in cells.
size_t KindAround(const std::array<glm::vec3, 3>& corners, std::span<const FogGrid, 3> fogs) {
  const glm::vec3 middle = (corners[0] + corners[1] + corners[2]) / 3.0F;
  std::array<float, 3> areas{};
  for (size_t kind = 0; kind < areas.size(); ++kind) {
    areas[kind] = fogs[kind].Blended(middle);
    for (const glm::vec3& corner : corners)
      areas[kind] += fogs[kind].Blended(glm::mix(middle, corner, 0.7F));
  }
  // Bark is mostly hidden where there are any leaves to speak of.
  areas[0] *= 0.25F;
  return std::ranges::max_element(areas) - areas.begin();
}

void SplitByTranslucency(const ModelBounds& bounds, const MeshData& source, MeshData& mesh) {
  std::array<FogGrid, 3> fogs;
  for (const MeshRange& range : source.ranges)
    fogs[KindOfSurface(*range.material)].Add(bounds, source, range);

  std::array<std::vector<uint32_t>, 3> indices;
  for (size_t i = 0; i < mesh.indices.size(); i += 3) {
    const std::span<const uint32_t> triangle = std::span(mesh.indices).subspan(i, 3);
    const auto corner = [&](int n) {
      return FogGrid::InCells(bounds, mesh.vertices[triangle[n]].position);
    };
    std::vector<uint32_t>& to = indices[KindAround({corner(0), corner(1), corner(2)}, fogs)];
    to.insert(to.end(), triangle.begin(), triangle.end());
  }

  MeshRange range = mesh.ranges.front();
  mesh.ranges.clear();
  mesh.indices.clear();
  for (size_t kind = 0; kind < indices.size(); ++kind) {
    if (indices[kind].empty()) continue;
    range.first_index = static_cast<uint32_t>(mesh.indices.size());
    range.index_count = static_cast<uint32_t>(indices[kind].size());
    range.translucency = kTranslucencies[kind];
    mesh.ranges.push_back(range);
    mesh.indices.insert(mesh.indices.end(), indices[kind].begin(), indices[kind].end());
  }
}

}  // namespace

MeshData BuildClusterMesh(const RiggedModel& cluster, const RiggedModel& source) {
  const MeshData full = BuildMesh(source);
  const ModelBounds& bounds = source.rig->measures().bounds;
  MeshData mesh = BuildMesh(cluster);
  EstimateOpenness(bounds, full, mesh.vertices);
  SplitByTranslucency(bounds, full, mesh);
  return mesh;
}

}  // namespace squall::render
