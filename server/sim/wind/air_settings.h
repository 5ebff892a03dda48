#pragma once

#include <glm/glm.hpp>

namespace squall {

// What the air does in one step.
struct AirSettings {
  double seconds = 1.0 / 60;
  double cell_size = 1;  // m
  double diffusion = 1;  // m²/s
  int diffusion_iterations = 5;
  double decay = 0.5;     // 1/s
  glm::dvec3 ambient{0};  // The mean wind, which carries the dynamic wind along, in m/s.
};

}  // namespace squall
