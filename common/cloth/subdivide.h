#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <unordered_map>
#include <vector>

namespace squall {

using Corners = std::array<uint32_t, 3>;
using Ends = std::array<uint32_t, 2>;

// Halves edges until none is longer than a limit. Whether an edge is cut depends only on where its
// ends are, so no crack opens, even along a seam.
class Subdivider {
 public:
  // It stops making points at `most_points`.
  Subdivider(std::vector<glm::vec3> points, float longest_edge, size_t most_points);

  // Appends the triangle's pieces, which face as it does.
  void Cut(const Corners& triangle, std::vector<Corners>& pieces);

  // The first ones, and then the new ones.
  const std::vector<glm::vec3>& points() const { return points_; }
  // For each new point, the two earlier ones that it lies between.
  const std::vector<Ends>& parents() const { return parents_; }

 private:
  std::vector<glm::vec3> points_;
  std::vector<Ends> parents_;
  std::unordered_map<uint64_t, uint32_t> middles_;
  float longest_square_;
  size_t most_points_;
};

}  // namespace squall
