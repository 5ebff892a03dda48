#pragma once

#include "common/scene/schema.h"
#include "common/scene/value.h"
#include "server/sim/wind/wind_field.h"
#include "tests/support/lab.h"

namespace squall {

inline glm::dvec3 WindAt(const Lab& lab, const glm::dvec3& point) {
  return lab.world().wind().Sample(point);
}
inline double SpeedAt(const Lab& lab, const glm::dvec3& point) {
  return LengthOf(WindAt(lab, point));
}

// The most that the wind changes in a centimetre of a straight path.
inline double LargestStep(const Lab& lab, const glm::dvec3& from, const glm::dvec3& to) {
  const int steps = static_cast<int>(100 * LengthOf(to - from));
  double largest = 0;
  glm::dvec3 last = WindAt(lab, from);
  for (int i = 1; i <= steps; ++i) {
    const glm::dvec3 wind = WindAt(lab, from + (to - from) * (1.0 * i / steps));
    largest = std::max(largest, LengthOf(wind - std::exchange(last, wind)));
  }
  return largest;
}

}  // namespace squall
