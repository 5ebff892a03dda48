#include "common/cloth/subdivide.h"

#include <algorithm>
#include <glm/glm.hpp>

namespace squall {

Subdivider::Subdivider(std::vector<glm::vec3> points, float longest_edge, size_t most_points)
    : points_(std::move(points)),
      longest_square_(longest_edge * longest_edge),
      most_points_(most_points) {}

void Subdivider::Cut(const Corners& triangle, std::vector<Corners>& pieces) {
  for (std::vector<Corners> due = {triangle}; !due.empty();) {
    const Corners corners = due.back();
    due.pop_back();
    std::pair<float, int> longest(0, 0);
    for (int i = 0; i < 3; ++i) {
      const glm::vec3 edge = points_[corners[(i + 1) % 3]] - points_[corners[i]];
      longest = std::max(longest, {glm::dot(edge, edge), i});
    }
    // Pieces are counted too, since triangles that lie on each other share their points.
    if (longest.first <= longest_square_ ||
        std::max(points_.size(), pieces.size() / 3) >= most_points_) {
      pieces.push_back(corners);
      continue;
    }
    const uint32_t a = corners[longest.second], b = corners[(longest.second + 1) % 3],
                   c = corners[(longest.second + 2) % 3];
    const auto [middle, is_new] =
        middles_.try_emplace(uint64_t{std::min(a, b)} << 32 | std::max(a, b), points_.size());
    if (is_new) {
      points_.push_back((points_[a] + points_[b]) * 0.5F);
      parents_.push_back({a, b});
    }
    due.push_back({middle->second, b, c});
    due.push_back({a, middle->second, c});
  }
}

}  // namespace squall
