#include "common/math/ambient.h"

#include <glm/common.hpp>

namespace squall {

void AdvanceGusts(Ambient& ambient, double seconds) {
  const glm::dvec3 moved = ambient.gust_offset + ambient.velocity * (seconds / ambient.gust_size);
  ambient.gust_offset = moved - glm::floor(moved / kGustPeriod) * kGustPeriod;
}

kernel::LocalAmbient AmbientAround(const Ambient& ambient, const glm::dvec3& origin) {
  kernel::LocalAmbient local{};
  local.mean = ambient.velocity;
  const glm::vec3 strongest = local.mean * ambient.gust_amount;
  const glm::vec3 across(-strongest.z, 0, strongest.x);
  local.gust_along = strongest * kernel::kGustAlong;
  local.gust_across = across * kernel::kGustAcross;
  local.gust_upward = kernel::Length(across) * kernel::kGustUpward;
  local.noise_cells_per_metre = static_cast<float>(kernel::kNoiseCellsPerGust / ambient.gust_size);
  local.seed = ambient.gust_seed;
  MoveOrigin(ambient, origin, local);
  return local;
}

[[gnu::flatten]] void MoveOrigin(const Ambient& ambient, const glm::dvec3& origin,
                                 kernel::LocalAmbient& local) {
  constexpr double kCellsPerGust = kernel::kNoiseCellsPerGust;
  const glm::dvec3 point =
      glm::clamp(origin * (kCellsPerGust / ambient.gust_size) - ambient.gust_offset * kCellsPerGust,
                 -kFarthestCell, kFarthestCell);
  const glm::dvec3 cell = glm::floor(point);
  local.origin_cell = cell;
  local.origin_fraction = point - cell;
}

}  // namespace squall
