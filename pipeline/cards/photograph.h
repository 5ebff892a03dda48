// Draws patches, with no GPU.
#pragma once

#include <absl/functional/function_ref.h>

#include <span>
#include <vector>

#include "pipeline/cards/raster.h"

namespace squall::cards {

// A square view of all the patches, with a narrow margin.
View FrameAll(std::span<const Patch> patches, const glm::vec3& toward, int pixels);

// Directions spread evenly over the upper half of a sphere.
std::vector<glm::vec3> SpiralDirections(int count);

// For each pixel, how many of its samples are covered. `samples` is 1, 4, 9 or 16.
std::vector<uint8_t> CountCoverage(const Subject& subject, std::span<const Patch> patches,
                                   const View& view, int samples);

struct Seen {
  uint32_t face = 0;
  glm::vec3 color{0};
  // On the side that the camera sees.
  glm::vec3 normal{0};
};

// Calls `visit` for each covered sample of each pixel, with the nearest surface there.
void Photograph(const Subject& subject, std::span<const Patch> patches, const View& view,
                int samples, absl::FunctionRef<void(size_t pixel, const Seen&)> visit);

}  // namespace squall::cards
