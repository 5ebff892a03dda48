#include "server/sim/meshes/flow.h"

#include <cmath>

#include "common/bend/bend.h"

namespace squall {

// Doubling is exact, so every flip of one bin falls on a flip of the next.
FlipSchedule FlipSchedule::For(const Clock& clock, double flips_per_metre) {
  constexpr double kLongestStep = 0.25;
  constexpr double kSlowestSpeed = 1.0 / (1 << -kSlowestBinPower);
  FlipSchedule schedule;
  double from = clock.previous_time() * flips_per_metre * kSlowestSpeed;
  double to = clock.time() * flips_per_metre * kSlowestSpeed;
  double step = clock.dt() * flips_per_metre * kSlowestSpeed;
  for (int bin = 0; bin < kSpeedBins; ++bin, from *= 2, to *= 2, step *= 2) {
    if (bin > 0 && step > kLongestStep) break;
    schedule.fastest_bin = bin;
    schedule.bins[bin] = {.left = static_cast<float>(std::floor(from) + 1 - from),
                          .step = static_cast<float>(step),
                          .after = static_cast<float>(to - std::floor(to)),
                          .flips = std::floor(to) > std::floor(from)};
  }
  return schedule;
}

glm::vec3 FreshNoise(const glm::dvec3& from_anchor, uint32_t seed, uint64_t flip) {
  const uint32_t hash = kernel::HashPair(kernel::HashPair(seed, flip >> 32), flip);
  glm::vec3 place;
  for (int axis = 0; axis < 3; ++axis) {
    const double periods = from_anchor[axis] / kernel::kFlutterPeriod +
                           kernel::UnitFloat(kernel::HashPair(hash, axis));
    place[axis] = static_cast<float>((periods - std::floor(periods)) * kernel::kFlutterPeriod);
  }
  return place;
}

}  // namespace squall
