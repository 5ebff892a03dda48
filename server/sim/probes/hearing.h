#pragma once

#include <algorithm>
#include <glm/glm.hpp>

#include "common/scene/transform.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// The wind at a probe, smoothed so that a sound tool can mix by it without zipper noise.
struct Hearing {
  void Tune(const v1::Sound& sound, double seconds) {
    constexpr double kGustSeconds = 2;
    const auto share = [&](double time) { return time > 0 ? 1 - ExactExp(-seconds / time) : 1; };
    attack = share(sound.attack());
    release = share(sound.release());
    memory = share(kGustSeconds);
  }

  // As if the wind had always been so.
  void Start(const glm::dvec3& felt) {
    wind = felt;
    level = mean = LengthOf(felt);
    spread = 0;
  }

  void Step(const glm::dvec3& felt) {
    const double speed = LengthOf(felt);
    const auto flushed = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
    for (int axis = 0; axis < 3; ++axis)
      wind[axis] = flushed(wind[axis] + (felt[axis] - wind[axis]) * attack);
    level = flushed(level + (speed - level) * (speed > level ? attack : release));
    mean = flushed(mean + (speed - mean) * memory);
    spread = flushed(spread + (std::abs(speed - mean) - spread) * memory);
  }

  // A breath of wind that comes and goes is not worth calling gusty.
  double gustiness() const { return std::min(spread / std::max(mean, 1.0), 1.0); }

  // The shares of a change that a step covers.
  double attack = 1;
  double release = 1;
  double memory = 1;

  glm::dvec3 wind{0};
  double level = 0;
  double mean = 0;
  double spread = 0;
};

}  // namespace squall
