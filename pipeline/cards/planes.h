// The planes that cards lie in, and how well patches suit them.
#pragma once

#include <algorithm>
#include <glm/mat3x3.hpp>
#include <span>
#include <vector>

#include "pipeline/cards/subject.h"

namespace squall::cards {

struct Plane {
  glm::vec3 normal{0, 0, 1};
  float offset = 0;

  // How far each corner is in front.
  glm::vec3 HeightsOf(const Patch& patch) const {
    return glm::vec3(glm::dot(normal, patch.corners[0]), glm::dot(normal, patch.corners[1]),
                     glm::dot(normal, patch.corners[2])) -
           offset;
  }
  float DistanceTo(const Patch& patch) const {
    const glm::vec3 heights = glm::abs(HeightsOf(patch));
    return std::max({heights.x, heights.y, heights.z});
  }
  // The share of its area that a patch keeps when it is flattened.
  float Facing(const Patch& patch) const { return std::abs(glm::dot(normal, patch.normal)); }
};

// Which patches go to which planes.
struct Assignment {
  std::vector<Plane> planes;
  std::vector<int> plane_of_patch;
  // The error that it was made with, which is more than was asked for if it is `capped`.
  float error = 0;
  bool capped = false;
};

// The vertices of half a geodesic sphere, whose icosahedron has each edge cut into `frequency`
// pieces: 5 f^2 + 1 directions, no two of them opposite.
std::vector<glm::vec3> HalfGeodesicSphere(int frequency);

// What flattening costs, for each unit of a patch's weight: the mean square of how far its corners
// move, plus `tilt_cost` times the squared sine of how far it turns.
inline float FlatteningCost(const Patch& patch, const Plane& plane, float tilt_cost) {
  const glm::vec3 heights = plane.HeightsOf(patch);
  const float facing = plane.Facing(patch);
  return glm::dot(heights, heights) / 3 + tilt_cost * (1 - facing * facing);
}

// The `tilt_cost` that goes with an error.
inline float TiltCost(float error) { return error * error / 2; }

// The plane with the least FlatteningCost over all that it has been given.
class PlaneFit {
 public:
  void Add(const Patch& patch);
  // Where several are as good, it is the one nearest to `start`.
  Plane Solve(const Plane& start, float tilt_cost) const;

 private:
  double weight_ = 0;
  glm::dvec3 sum_{0};
  glm::dmat3 squares_{0};
  glm::dmat3 normals_{0};
};

}  // namespace squall::cards
