// What the shapes of a level have in common. All here is exact enough to feed the simulation.
#pragma once

#include <algorithm>
#include <glm/glm.hpp>

#include "common/scene/transform.h"

namespace squall {

// Rises smoothly from 0 at 0 to 1 at 1, and holds beyond them.
inline double SmoothRise(double x) {
  x = std::clamp(x, 0.0, 1.0);
  return x * x * (3 - 2 * x);
}

// A box in the world, about its centre.
struct Region {
  // `placement` takes a cube from -0.5 to 0.5 to it.
  static Region Of(const Transform& placement) {
    constexpr double kThinnest = 1e-6;
    Region region{.centre = placement.position};
    for (int axis = 0; axis < 3; ++axis) {
      region.axes[axis] = Normalized(placement.basis[axis]);
      region.half[axis] = std::max(LengthOf(placement.basis[axis]) / 2, kThinnest);
    }
    return region;
  }

  // Both are in metres along its own axes.
  glm::dvec3 OwnDirection(const glm::dvec3& direction) const { return direction * axes; }
  glm::dvec3 OwnPoint(const glm::dvec3& point) const { return (point - centre) * axes; }

  glm::dvec3 centre{0};
  glm::dmat3 axes{1};
  glm::dvec3 half{1};
};

}  // namespace squall
