#include "server/sim/meshes/scatter.h"

#include <algorithm>
#include <cmath>

#include "common/math/exact.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// From -1 to 1.
double SignedRandom(uint32_t hash, uint32_t draw) {
  return 2.0 * kernel::UnitFloat(kernel::HashPair(hash, draw)) - 1;
}

// In the square from -1 to 1. The R2 sequence steps by the inverse powers of the plastic number,
// and fills the square evenly at every count. A jitter that shrinks with the spacing hides its
// lattice.
glm::dvec2 EvenPoint(uint32_t index, uint32_t random) {
  const glm::dvec2 steps(0.7548776662466927, 0.5698402909980532);
  const double jitter = 0.3 / std::sqrt(index + 1.0);
  glm::dvec2 point;
  for (int axis = 0; axis < 2; ++axis) {
    const double along = SignedRandom(random, axis) + steps[axis] * index +
                         jitter * SignedRandom(kernel::HashPair(random, index), axis);
    point[axis] = 2 * (along - std::floor(along)) - 1;
  }
  return point;
}

}  // namespace

std::vector<Transform> ScatterPlaces(const v1::Scatter& scatter, uint32_t random) {
  std::vector<Transform> places;
  places.reserve(scatter.count());
  for (uint32_t index = 0; places.size() < scatter.count(); ++index) {
    const glm::dvec2 point = EvenPoint(index, random);
    const double out = scatter.shape() == v1::Scatter::ELLIPSE
                           ? std::sqrt(point.x * point.x + point.y * point.y)
                           : std::max(std::abs(point.x), std::abs(point.y));
    if (out > 1 || out < scatter.clearing()) continue;
    const uint32_t own = kernel::HashPair(random, index);
    const glm::dvec3 offset(point.x * scatter.width() / 2, 0, point.y * scatter.depth() / 2);
    const glm::dvec3 rotation(scatter.tilt() * SignedRandom(own, 2), 180 * SignedRandom(own, 3), 0);
    const double scale = scatter.scale() * (1 + scatter.variation() * SignedRandom(own, 4));
    places.push_back(
        Transform::From(ToVector(scatter.position()) + offset, rotation, glm::dvec3(scale)));
  }
  return places;
}

}  // namespace squall
