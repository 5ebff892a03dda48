#include "pipeline/bake/ground.h"

#include <algorithm>

#include "pipeline/bake/sets.h"

namespace squall::bake {

std::vector<float> GroundLevels(const Mesh& mesh, const Indices& standing) {
  constexpr int kCells = 32;
  // A clump that starts higher than this share of the height is a part of something else.
  constexpr float kHighestGround = 0.4F;
  const float cell = std::max({mesh.box.size().x, mesh.box.size().z, 1e-20F}) / kCells;
  const auto cell_of = [&](const glm::vec3& point) {
    return glm::ivec2(glm::min(glm::vec2(point.x - mesh.box.min.x, point.z - mesh.box.min.z) / cell,
                               kCells - 1.0F));
  };
  Sets clumps(mesh.pieces.size());
  Indices piece_over_cell(kCells * kCells, kNone);
  for (uint32_t piece = 0; piece < mesh.pieces.size(); ++piece) {
    const glm::ivec2 low = cell_of(mesh.pieces[piece].box.min);
    const glm::ivec2 high = cell_of(mesh.pieces[piece].box.max);
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        uint32_t& other = piece_over_cell[y * kCells + x];
        if (other == kNone) other = piece;
        clumps.Join(other, piece);
      }
    }
  }
  std::vector<float> lowest(mesh.pieces.size(), kFar);
  for (const uint32_t piece : standing) {
    float& level = lowest[clumps.Find(piece)];
    level = std::min(level, mesh.pieces[piece].box.min.y);
  }
  const float floor = mesh.BoxOf(standing).min.y;
  std::vector<float> levels;
  for (uint32_t piece = 0; piece < mesh.pieces.size(); ++piece) {
    const float level = lowest[clumps.Find(piece)];
    levels.push_back(level > floor + kHighestGround * mesh.box.size().y ? floor : level);
  }
  return levels;
}

}  // namespace squall::bake
