#include "common/cloth/nearest.h"

#include <algorithm>
#include <cmath>
#include <glm/glm.hpp>
#include <limits>
#include <numeric>

namespace squall {

PointTree::PointTree(std::span<const glm::vec3> points)
    : points_(points), order_(points.size()), axes_(points.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  Split(0, order_.size());
}

void PointTree::Split(size_t begin, size_t end) {
  if (end - begin < 2) return;
  glm::vec3 low = points_[order_[begin]], high = low;
  for (size_t i = begin; i < end; ++i) {
    low = glm::min(low, points_[order_[i]]);
    high = glm::max(high, points_[order_[i]]);
  }
  const glm::vec3 size = high - low;
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const size_t middle = (begin + end) / 2;
  std::nth_element(order_.data() + begin, order_.data() + middle, order_.data() + end,
                   [&](uint32_t a, uint32_t b) { return points_[a][axis] < points_[b][axis]; });
  axes_[middle] = axis;
  Split(begin, middle);
  Split(middle + 1, end);
}

void PointTree::Search(size_t begin, size_t end, const glm::vec3& to, float& within,
                       absl::FunctionRef<float(const Found&)> visit) const {
  if (begin == end) return;
  const size_t middle = (begin + end) / 2;
  const glm::vec3 away = to - points_[order_[middle]];
  if (const float square = glm::dot(away, away); square <= within)
    within = visit({square, order_[middle]});
  const float beyond = away[axes_[middle]];
  Search(beyond < 0 ? begin : middle + 1, beyond < 0 ? middle : end, to, within, visit);
  if (beyond * beyond <= within)
    Search(beyond < 0 ? middle + 1 : begin, beyond < 0 ? end : middle, to, within, visit);
}

std::vector<PointTree::Found> PointTree::Nearest(const glm::vec3& to, size_t count) const {
  constexpr float kEverywhere = std::numeric_limits<float>::infinity();
  std::vector<Found> nearest;
  float within = kEverywhere;
  Search(0, order_.size(), to, within, [&](const Found& found) {
    const auto is_after = [&](const Found& other) {
      return std::tie(found.square, found.index) < std::tie(other.square, other.index);
    };
    nearest.insert(std::ranges::find_if(nearest, is_after), found);
    if (nearest.size() > count) nearest.pop_back();
    return nearest.size() == count ? nearest.back().square : kEverywhere;
  });
  return nearest;
}

void PointTree::ForEachWithin(const glm::vec3& of, float distance,
                              absl::FunctionRef<void(uint32_t)> visit) const {
  float within = distance * distance;
  Search(0, order_.size(), of, within, [&](const Found& found) {
    visit(found.index);
    return distance * distance;
  });
}

Blend4 BlendOfNearest(std::span<const PointTree::Found> nearest) {
  constexpr double kSamePlace = 1e-6;
  Blend4 blend;
  blend.indices.fill(nearest.front().index);
  const auto closeness = [&](size_t i) {
    return 1 / std::max(std::sqrt(double{nearest[i].square}), kSamePlace);
  };
  const double least = nearest.size() > 4 ? closeness(4) : 0;
  std::array<double, 4> weights{};
  double sum = 0;
  for (size_t i = 0; i < std::min<size_t>(nearest.size(), 4); ++i) {
    blend.indices[i] = nearest[i].index;
    sum += weights[i] = closeness(i) - least;
  }
  for (size_t i = 0; i < 4 && sum > 0; ++i) blend.weights[i] = static_cast<float>(weights[i] / sum);
  return blend;
}

}  // namespace squall
