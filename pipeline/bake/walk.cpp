#include "pipeline/bake/walk.h"

#include <functional>
#include <numeric>
#include <queue>

namespace squall::bake {

Neighbours::Neighbours(const Mesh& mesh, const Indices& pieces, const std::vector<Link>& more_links)
    : starts_(mesh.points.size() + 1, 0) {
  const auto for_each_pair = [&](auto visit) {
    const auto both_ways = [&](uint32_t a, uint32_t b) {
      visit(a, b);
      visit(b, a);
    };
    for (const uint32_t piece : pieces) {
      for (const uint32_t triangle : mesh.pieces[piece].triangles) {
        const auto& [a, b, c] = mesh.triangles[triangle];
        both_ways(a, b);
        both_ways(b, c);
        both_ways(c, a);
      }
    }
    for (const auto& [a, b] : mesh.links) both_ways(a, b);
    for (const auto& [a, b] : more_links) both_ways(a, b);
  };
  for_each_pair([&](uint32_t from, uint32_t) { ++starts_[from]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  points_.resize(starts_.back());
  for_each_pair([&](uint32_t from, uint32_t to) { points_[--starts_[from]] = to; });
}

Indices Walk::Spread(const Mesh& mesh, const Neighbours& neighbours, const Indices& roots) {
  using Step = std::pair<float, uint32_t>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> front;
  for (const uint32_t point : roots) {
    if (root[point] != kNone) continue;
    distance[point] = 0;
    root[point] = point;
    front.emplace(0, point);
  }
  Indices reached;
  while (!front.empty()) {
    const auto [so_far, point] = front.top();
    front.pop();
    if (so_far > distance[point]) continue;
    reached.push_back(point);
    for (const uint32_t next : neighbours.Of(point)) {
      const float further = so_far + glm::distance(mesh.points[point], mesh.points[next]);
      if (further >= distance[next]) continue;
      distance[next] = further;
      root[next] = root[point];
      front.emplace(further, next);
    }
  }
  return reached;
}

void Walk::Forget(const Indices& points) {
  for (const uint32_t point : points) {
    distance[point] = kFar;
    root[point] = kNone;
  }
}

}  // namespace squall::bake
