#include "server/sim/wind/placement.h"

#include <algorithm>
#include <cmath>

#include "common/math/ambient.h"

namespace squall {
namespace {

// The floor lies from this far below the actor to a cell further, in cells. Actors tend to stand at
// whole heights, and should not shift the volume by bobbing there.
constexpr double kLeastFloorDepth = 0.25;

int CellHolding(double cells) {
  if (std::isnan(cells)) return 0;
  return static_cast<int>(std::floor(std::clamp(cells, -kFarthestCell, kFarthestCell)));
}

}  // namespace

glm::ivec3 PlaceAround(const VolumeBox& box, const glm::dvec3& center) {
  const glm::dvec3 corner = center / box.cell_size - glm::dvec3(box.cells) / 2.0 + 0.5;
  return {CellHolding(corner.x), CellHolding(corner.y), CellHolding(corner.z)};
}

glm::ivec3 PlaceAhead(const VolumeBox& box, const Transform& actor) {
  const glm::dvec3 quarter = glm::dvec3(box.cells) * (box.cell_size / 4);
  glm::ivec3 first = PlaceAround(box, actor.position + Normalized(actor.basis[2]) * quarter);
  first.y = CellHolding(actor.position.y / box.cell_size - kLeastFloorDepth);
  return first;
}

}  // namespace squall
