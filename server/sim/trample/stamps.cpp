#include "server/sim/trample/stamps.h"

#include <algorithm>

namespace squall {
namespace {

int StepsAlong(double distance, double stride) {
  constexpr double kMostSteps = 128;
  return distance > stride ? static_cast<int>(std::min(std::ceil(distance / stride), kMostSteps))
                           : 1;
}

// To about a hundredth of a millimetre, so that no difference of two is near a denormal.
glm::vec4 Snapped(const glm::dvec4& numbers) {
  return glm::floor(numbers * 65536.0 + 0.5) / 65536.0;
}

}  // namespace

void StampList::Start(const glm::dvec3& origin, double side, double cell_size) {
  origin_ = origin;
  side_ = side;
  cell_size_ = cell_size;
  stamps_.clear();
}

void StampList::Add(kernel::TrampleStamp stamp, const glm::dvec3& low, const glm::dvec3& high) {
  constexpr size_t kMostStamps = 1 << 17;
  constexpr double kLargestMetres = 1e5;
  const bool is_sane = LengthOf(low) + LengthOf(high) < kLargestMetres;
  if (!is_sane || std::min(high.x, high.z) < 0 || std::max(low.x, low.z) > side_ ||
      stamps_.size() == kMostStamps)
    return;
  stamp.bounds = Snapped({low.x, low.z, high.x, high.z});
  stamps_.push_back(stamp);
}

void StampList::AddPair(glm::dvec4 a, glm::dvec4 b) {
  constexpr double kUpright = 1e-3;
  a -= glm::dvec4(origin_, 0);
  b -= glm::dvec4(origin_, 0);
  const glm::dvec3 axis = b - a;
  const double level = LengthOf({axis.x, 0, axis.z});
  const glm::dvec4 way =
      level < kUpright ? glm::dvec4(1, 0, 0, 0)
                       : glm::dvec4(axis.x, axis.z, 1, axis.y * level / LengthOf(axis)) / level;
  const double skirt = kernel::kSkirtMetres;
  Add({Snapped(a), Snapped(b), Snapped(way)},
      glm::min(glm::dvec3(a - a.w), glm::dvec3(b - b.w)) - skirt,
      glm::max(glm::dvec3(a + a.w), glm::dvec3(b + b.w)) + skirt);
}

void StampList::AddTriangle(Triangle corners) {
  auto& [a, b, c] = corners;
  for (glm::dvec3& corner : corners) corner -= origin_;
  if ((b.x - a.x) * (c.z - a.z) < (b.z - a.z) * (c.x - a.x)) std::swap(b, c);
  const double margin = cell_size_ * 0.71;
  const auto with_edge = [&](const glm::dvec3& to, const glm::dvec3& from) {
    return Snapped({to, -margin * LengthOf((to - from) * glm::dvec3(1, 0, 1)) - 1e-4});
  };
  Add({with_edge(a, c), with_edge(b, a), with_edge(c, b)},
      glm::min(glm::min(a, b), c) - cell_size_ / 2, glm::max(glm::max(a, b), c) + cell_size_ / 2);
}

void StampList::Sweep(const SpherePair& before, const SpherePair& after) {
  if (after[0] == after[1]) return AddPair(before[0], after[0]);
  const double distance = std::max(LengthOf(after[0] - before[0]), LengthOf(after[1] - before[1]));
  const int steps =
      StepsAlong(distance, std::max(std::min(after[0].w, after[1].w), cell_size_ / 2));
  for (int step = 0; step < steps; ++step) {
    const double back = static_cast<double>(step) / steps;
    AddPair(after[0] + (before[0] - after[0]) * back, after[1] + (before[1] - after[1]) * back);
  }
}

void StampList::Sweep(std::span<const Triangle> triangles, double radius, const Transform& before,
                      const Transform& after) {
  double distance = LengthOf(after.position - before.position), reach = distance + side_;
  for (int axis = 0; axis < 3; ++axis) {
    distance += radius * LengthOf(after.basis[axis] - before.basis[axis]);
    reach += radius * LengthOf(after.basis[axis]);
  }
  const glm::dvec3 from_middle = after.position - origin_ - side_ / 2;
  if (LengthOf({from_middle.x, 0, from_middle.z}) > reach) return;
  const int steps = StepsAlong(distance, cell_size_);
  for (int step = 0; step < steps; ++step) {
    const double back = static_cast<double>(step) / steps;
    const Transform at{after.position + (before.position - after.position) * back,
                       after.basis + (before.basis - after.basis) * back};
    for (const auto& [a, b, c] : triangles) AddTriangle({at.Apply(a), at.Apply(b), at.Apply(c)});
  }
}

}  // namespace squall
