// Pixels, and the files that hold them. Any thread may call these.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"

namespace squall {

// Four bytes to a pixel, in rows from the top. Alpha is not premultiplied.
struct Bitmap {
  int width = 0;
  int height = 0;
  std::vector<uint8_t> rgba;
};

// Reads PNG and JPEG, and also TGA, BMP and PSD. Refuses a side over 16,384 before allocating.
absl::StatusOr<Bitmap> DecodeImage(std::string_view file);

// The brightness of each pixel in 16 bits, in rows from the top. 8 bits are stretched to that.
struct GreyImage {
  int width = 0;
  int height = 0;
  std::vector<uint16_t> values;
};
absl::StatusOr<GreyImage> DecodeGreyImage(std::string_view file, int longest_side);

std::string EncodePng(const Bitmap& bitmap);

}  // namespace squall
