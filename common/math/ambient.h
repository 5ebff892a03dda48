// The wind that blows everywhere: a mean, and a pattern of gusts that the mean carries along.
#pragma once

#include <cstdint>
#include <glm/vec3.hpp>

#include "common/math/exact.h"

namespace squall {

// The same values as v1::AmbientState.
struct Ambient {
  glm::dvec3 velocity{0};  // m/s
  float gust_amount = 0;
  double gust_size = 1;       // m
  glm::dvec3 gust_offset{0};  // In gust sizes, from 0 up to kGustPeriod.
  uint32_t gust_seed = 0;
};

// The gusts repeat after this many of their sizes.
inline constexpr double kGustPeriod = kernel::kNoisePeriod / kernel::kNoiseCellsPerGust;

// Positions in a grid are held within this many cells, so that they fit in an int.
inline constexpr double kFarthestCell = 1e9;

// Carries the gusts downwind. They keep their place when the speed or the direction changes.
void AdvanceGusts(Ambient& ambient, double seconds);

// What kernel::AmbientWind needs for points near `origin`.
kernel::LocalAmbient AmbientAround(const Ambient& ambient, const glm::dvec3& origin);

// Moves the origin of `local`, which AmbientAround made from `ambient`.
void MoveOrigin(const Ambient& ambient, const glm::dvec3& origin, kernel::LocalAmbient& local);

}  // namespace squall
