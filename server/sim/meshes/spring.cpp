#include "server/sim/meshes/spring.h"

#include <algorithm>
#include <glm/mat2x2.hpp>
#include <numbers>

#include "common/math/exact.h"

namespace squall {

// The matrix is exp(A dt), by a Taylor series over a small part of the tick and then squaring.
// Unlike the closed form, that needs no sine and no special case at critical damping.
SpringStep SpringStep::For(double frequency, double damping, double dt) {
  constexpr int kSquarings = 8;
  constexpr int kTerms = 12;
  const double w = 2 * std::numbers::pi * frequency;
  const glm::dmat2 a = glm::dmat2(0, -w * w, 1, -2 * damping * w) * (dt / (1 << kSquarings));
  glm::dmat2 step(1);
  for (int n = kTerms; n >= 1; --n) step = glm::dmat2(1) + a * step / static_cast<double>(n);
  for (int i = 0; i < kSquarings; ++i) step = step * step;
  const glm::mat2 rounded(step);
  return {rounded[0][0], rounded[1][0], rounded[0][1], rounded[1][1]};
}

glm::vec3 Spring::SwingSine() const {
  return kernel::DirectionOrZero(position) * kernel::Sin(kernel::Length(position));
}

// a'' + 2 z w a' = w^2 (f cos a - sin a), where f is the sideways force over the weight. What that
// adds to the linear spring is held through the tick, as a shift of the spring's target.
void Spring::Swing(const SpringStep& step, const glm::vec3& push) {
  const glm::vec3 force = push * kernel::InverseSqrt(1 - kernel::Dot(push, push));
  const glm::vec3 outward = kernel::DirectionOrZero(position);
  // Only the part of the force that is in the plane of the swing loses its leverage.
  const float lost = kernel::Dot(force, outward) * (1 - kernel::Cos(kernel::Length(position)));
  Step(step, position + force - outward * lost - SwingSine());
}

double PendulumFrequency(double length) {
  constexpr double kGravity = 9.81, kShortest = 0.05;
  return std::sqrt(1.5 * kGravity / std::max(length, kShortest)) / (2 * std::numbers::pi);
}

}  // namespace squall
