// Distances along a mesh.
#pragma once

#include <span>
#include <vector>

#include "pipeline/bake/mesh.h"

namespace squall::bake {

// Which points are joined by an edge, by one of the mesh's links or by one of `more_links`.
class Neighbours {
 public:
  Neighbours(const Mesh& mesh, const Indices& pieces, const std::vector<Link>& more_links);

  // A neighbour may come more than once.
  std::span<const uint32_t> Of(uint32_t point) const {
    return std::span(points_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

 private:
  Indices starts_;
  Indices points_;
};

// For each point of a mesh, the shortest way to a root.
struct Walk {
  explicit Walk(const Mesh& mesh)
      : distance(mesh.points.size(), kFar), root(mesh.points.size(), kNone) {}

  // Spreads out from `roots` by Dijkstra's method, over points that no earlier call has reached.
  // Returns the points that it reached, nearest first.
  Indices Spread(const Mesh& mesh, const Neighbours& neighbours, const Indices& roots);

  // Makes points that Spread returned unreached again.
  void Forget(const Indices& points);

  std::vector<float> distance;
  Indices root;
};

}  // namespace squall::bake
