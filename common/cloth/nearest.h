#pragma once

#include <absl/functional/function_ref.h>

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace squall {

// Finds points by place. Ties go to the lower index, so results are the same on every machine.
class PointTree {
 public:
  struct Found {
    float square;  // Of the distance.
    uint32_t index;
  };

  // The points must outlive it.
  explicit PointTree(std::span<const glm::vec3> points);

  // Up to `count` of them, the nearest first.
  std::vector<Found> Nearest(const glm::vec3& to, size_t count) const;
  // In no particular order.
  void ForEachWithin(const glm::vec3& of, float distance,
                     absl::FunctionRef<void(uint32_t)> visit) const;

 private:
  void Split(size_t begin, size_t end);
  // `visit` returns the squared distance within which the search goes on.
  void Search(size_t begin, size_t end, const glm::vec3& to, float& within,
              absl::FunctionRef<float(const Found&)> visit) const;

  std::span<const glm::vec3> points_;
  // The middle of each range divides the rest of it, along that entry's axis.
  std::vector<uint32_t> order_;
  std::vector<uint8_t> axes_;
};

struct Blend4 {
  std::array<uint32_t, 4> indices{};
  std::array<float, 4> weights{1, 0, 0, 0};
};

// Weights for the first four of `nearest`. They reach 0 at the distance of the fifth, so a blend
// has no step where the four change.
Blend4 BlendOfNearest(std::span<const PointTree::Found> nearest);

}  // namespace squall
