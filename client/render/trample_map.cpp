#include "client/render/trample_map.h"

#include <glm/gtc/packing.hpp>

#include "common/math/exact.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {

TrampleCells::TrampleCells(const v1::TrampleState& state, bool previous) {
  constexpr uint32_t kLongestSide = 512;
  const auto& held = previous ? state.previous_held() : state.held();
  const auto& fading = previous ? state.previous_fading() : state.fading();
  const auto side = static_cast<int>(std::min(state.cells(), kLongestSide));
  if (side == 0 || held.size() != side * side || fading.size() != held.size()) return;
  held_ = held.data();
  fading_ = fading.data();
  side_ = side;
  shift_ = (glm::ivec2(state.first_x(), state.first_z()) % side + side) % side;
}

glm::vec2 TrampleCells::At(int x, int z) const {
  if (std::min(x, z) < 0 || std::max(x, z) >= side_) return glm::vec2(0);
  const auto wrapped = [&](int cell) { return cell < side_ ? cell : cell - side_; };
  const int index = wrapped(x + shift_.x) + side_ * wrapped(z + shift_.y);
  return {held_[index], fading_[index]};
}

float TrampledLean(float age, float swings) {
  return kernel::CosTurns(swings * age) * (1 - age) * (1 - age);
}

glm::vec4 TrampleAt(const TrampleCells& cells, const v1::TrampleState& state, float swings, int x,
                    int z) {
  constexpr float kGentleSlope = 0.3F, kRimCells = 12;
  const glm::vec2 depths = cells.At(x, z);
  if (!(depths.x > 0)) return {state.ceiling(), 0, 0, 0};
  glm::vec2 slope(0);
  for (int i = -1; i <= 1; ++i) {
    slope += glm::vec2(cells.At(x - 1, z + i).x - cells.At(x + 1, z + i).x,
                       cells.At(x + i, z - 1).x - cells.At(x + i, z + 1).x);
  }
  slope /= 6 * static_cast<float>(state.cell_size());
  // Marks fade toward the rim, so that none vanishes at once as the field moves on.
  const auto inset =
      static_cast<float>(std::min({x, z, cells.side() - 1 - x, cells.side() - 1 - z}));
  const float rim =
      kernel::Saturate(inset / std::min(kRimCells, static_cast<float>(cells.side()) / 8));
  return {state.ceiling() - depths.x,
          rim * TrampledLean(kernel::Saturate(1 - depths.y / depths.x), swings),
          slope / std::sqrt(glm::dot(slope, slope) + kGentleSlope * kGentleSlope)};
}

TrampleMap BuildTrampleMap(const Snapshot& snapshot, const glm::dvec3& eye, bool with_previous) {
  const v1::TrampleState& state = snapshot.frame.trample();
  const int side = TrampleCells(state, false).side();
  if (side == 0 || !(state.cell_size() > 0)) return {};
  TrampleMap map{.side = side,
                 .layers = with_previous ? 2 : 1,
                 .corner = glm::dvec2(state.first_x(), state.first_z()) * state.cell_size() -
                           glm::dvec2(eye.x, eye.z),
                 .metres = static_cast<float>(side * state.cell_size()),
                 .ceiling = state.ceiling()};
  map.texels.assign(static_cast<size_t>(side) * side * map.layers,
                    glm::packHalf4x16({state.ceiling(), 0, 0, 0}));
  const auto swings = static_cast<float>(snapshot.scene.trample().swings());
  for (int layer = 0; layer < map.layers; ++layer) {
    const TrampleCells cells(state, layer == 1);
    for (int z = 0; z < side; ++z) {
      for (int x = 0; x < side; ++x) {
        if (cells.At(x, z).x > 0)
          map.texels[x + side * (z + side * layer)] =
              glm::packHalf4x16(TrampleAt(cells, state, swings, x, z));
      }
    }
  }
  return map;
}

}  // namespace squall::render
