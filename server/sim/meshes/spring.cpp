#include "server/sim/meshes/spring.h"

#include <glm/mat2x2.hpp>
#include <numbers>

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
  return {step[0][0], step[1][0], step[0][1], step[1][1]};
}

}  // namespace squall
