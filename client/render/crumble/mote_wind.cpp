#include "client/render/crumble/mote_wind.h"

#include <algorithm>

#include "client/render/frame_wind.h"

namespace squall::render {

int AddWindLattice(const Surroundings& surroundings, const v1::VolumeBox& volume,
                   const glm::dvec3& center, const glm::dvec3& anchor,
                   std::vector<glm::vec4>& winds) {
  constexpr int kHalf = kMoteLatticeNodes / 2;
  v1::Frame without_slices;
  *without_slices.mutable_volume() = volume;
  const FrameWind wind(without_slices, surroundings);
  const auto first = static_cast<int>(winds.size());
  for (int z = -kHalf; z <= kHalf; ++z) {
    for (int y = -kHalf; y <= kHalf; ++y) {
      for (int x = -kHalf; x <= kHalf; ++x) {
        const glm::dvec3 node = glm::dvec3(x, y, z) / double{kHalf};
        const glm::dvec3 place = center + node * glm::abs(node) * double{kMoteLatticeReach};
        const double ground = surroundings.terrain ? surroundings.terrain->HeightAt(place) : 0;
        winds.emplace_back(wind.At(place), ground - anchor.y);
      }
    }
  }
  return first;
}

void AddVolumeWind(const v1::Frame& frame, const glm::dvec3& anchor, MoteStep& step,
                   std::vector<glm::vec4>& winds) {
  const FrameWind wind(frame, {});
  const bool is_still =
      std::ranges::all_of(wind.cells(), [](const glm::vec4& cell) { return cell == glm::vec4(0); });
  step.cells_at = is_still ? -1 : static_cast<int>(winds.size());
  if (is_still) return;
  step.volume_corner = wind.grid().origin - anchor;
  step.cells_per_metre = static_cast<float>(1 / wind.grid().cell_size);
  step.cells = wind.grid().cells;
  winds.insert(winds.end(), wind.cells().begin(), wind.cells().end());
}

}  // namespace squall::render
