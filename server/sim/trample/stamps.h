// Turns what moved during a tick into the shapes that the trample kernel knows.
#pragma once

#include <span>
#include <vector>

#include "common/math/exact.h"
#include "common/scene/transform.h"

namespace squall::kernel {
#include "shaders/sim/trample/layout.glsl"
}  // namespace squall::kernel

namespace squall {

using Triangle = std::array<glm::dvec3, 3>;

// Centres and radii.
using SpherePair = std::array<glm::dvec4, 2>;

// Each shape is stamped at several places along its path, so that a fast one leaves no gaps.
class StampList {
 public:
  // Stamps count from `origin`, and those that miss the square of `side` from there are left out.
  void Start(const glm::dvec3& origin, double side, double cell_size);

  void Sweep(const SpherePair& before, const SpherePair& after);
  // `radius` holds the triangles, which are in the transforms' own space.
  void Sweep(std::span<const Triangle> triangles, double radius, const Transform& before,
             const Transform& after);

  std::span<const kernel::TrampleStamp> stamps() const { return stamps_; }

 private:
  void AddPair(glm::dvec4 a, glm::dvec4 b);
  void AddTriangle(Triangle corners);
  void Add(kernel::TrampleStamp stamp, const glm::dvec3& low, const glm::dvec3& high);

  glm::dvec3 origin_{0};
  double side_ = 0;
  double cell_size_ = 1;
  std::vector<kernel::TrampleStamp> stamps_;
};

}  // namespace squall
