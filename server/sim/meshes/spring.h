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
inline float FlushSmall(float x) { return std::abs(x) < 1e-12F ? 0 : x; }

struct Spring {
  glm::vec3 position{0};
  glm::vec3 velocity{0};

  void Step(const SpringStep& step, const glm::vec3& target) {
    for (int axis = 0; axis < 3; ++axis) {
      const float x = position[axis] - target[axis], v = velocity[axis];
      position[axis] = FlushSmall(target[axis] + step.x_from_x * x + step.x_from_v * v);
      velocity[axis] = FlushSmall(step.v_from_x * x + step.v_from_v * v);
    }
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
