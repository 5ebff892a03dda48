// An artist's image, with what it takes to write it back at its own depth and channels.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/assets/bitmap.h"

namespace squall {

struct ImageFile {
  // Its size, and its pixels unless it has 16 bits.
  Bitmap bitmap;
  // Red, green, blue and alpha, if it has 16 bits.
  std::vector<uint16_t> deep;
  bool is_grey = false;
  bool has_alpha = true;
  // The type and content of a PNG's chunks about colour space and resolution.
  std::vector<std::pair<std::string, std::string>> chunks;

  int bits() const { return deep.empty() ? 8 : 16; }
};

// Reads what DecodeImage does, within the same limits.
absl::StatusOr<ImageFile> DecodeImageFile(std::string_view file);

// As a PNG.
absl::StatusOr<std::string> EncodeImageFile(const ImageFile& image);

}  // namespace squall
