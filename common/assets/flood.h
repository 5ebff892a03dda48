// Mip flooding, after Feeley's "Interactive Wind and Vegetation in God of War": clear pixels take
// the colour of what is near them, so that filtering draws no fringe. Any thread may call these.
#pragma once

#include <cstdint>
#include <span>

#include "common/assets/bitmap.h"

namespace squall {

struct FloodOptions {
  // Blends the fill, which suits holes that will be seen. Otherwise it is flat blocks, which
  // compress better.
  bool smooth = false;
  // The values are averaged as they are, and not as sRGB light.
  bool is_data = false;
  // If not empty, each pixel's coverage in place of its alpha.
  std::span<const uint16_t> mask;
  // Coverage up to this share counts as none.
  float clear_up_to = 0;
};

// Each changes only the colour of pixels that have no coverage, and returns how many it filled:
// none, if no pixel has any. The memory that it needs is 1.4 bytes a pixel.
size_t Flood(Bitmap& bitmap, const FloodOptions& options = {});
size_t Flood(int width, int height, std::span<uint16_t> rgba, const FloodOptions& options = {});

}  // namespace squall
