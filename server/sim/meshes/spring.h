#pragma once

#include <cmath>
#include <glm/vec3.hpp>

namespace squall {

// One tick of x'' + 2 z w x' + w^2 x = 0, where x is measured from the spring's target. The motion
// is linear, so a tick is one matrix, and is exact at any tick rate.
struct SpringStep {
  float x_from_x = 1;
  float x_from_v = 0;
  float v_from_x = 0;
  float v_from_v = 1;

  // `frequency` is w / 2 pi, in Hz, and `damping` is z.
  static SpringStep For(double frequency, double damping, double dt);
};

// What shrinks toward 0 gets there, and never becomes a slow denormal.
inline constexpr float kSmall = 1e-9F;
inline float FlushSmall(float x) { return std::abs(x) < kSmall ? 0 : x; }

struct Spring {
  glm::vec3 position{0};
  glm::vec3 velocity{0};

  void Step(const SpringStep& step, const glm::vec3& target) {
    // Four floats fill one register.
    using Lanes = float __attribute__((vector_size(16)));
    const auto widen = [](const glm::vec3& v) { return Lanes{v.x, v.y, v.z, 0}; };
    const auto narrow = [](Lanes v) {
      v = v * v < kSmall * kSmall ? Lanes{} : v;
      return glm::vec3(v[0], v[1], v[2]);
    };
    const Lanes goal = widen(target), x = widen(position) - goal, v = widen(velocity);
    position = narrow(goal + step.x_from_x * x + step.x_from_v * v);
    velocity = narrow(step.v_from_x * x + step.v_from_v * v);
  }

  // As a pendulum, whose position is its angle in radians, toward where it has swung. A steady
  // `push` holds it where the sine of that angle is as long as the push, which must be under 1.
  void Swing(const SpringStep& step, const glm::vec3& push);
  // The sine of that angle, likewise.
  glm::vec3 SwingSine() const;
};

// Of a uniform rod or sheet that hangs by one end, in Hz.
double PendulumFrequency(double length);

}  // namespace squall
