#include "common/assets/image_header.h"

#include <cstdint>

#include "common/assets/limits.h"

namespace squall {
namespace {

uint32_t BigEndian(std::string_view bytes) {
  uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

absl::StatusOr<ImageHeader> CheckedHeader(std::string_view type, uint32_t width, uint32_t height) {
  constexpr uint32_t kLimit = kMaxImageSide;
  if (width == 0 || height == 0 || width > kLimit || height > kLimit) {
    return absl::OutOfRangeError(
        fmt::format("the image is {}x{}; each side must be from 1 to {}", width, height, kLimit));
  }
  return ImageHeader{type, static_cast<int>(width), static_cast<int>(height)};
}

// Walks the segments as far as the start of the frame.
absl::StatusOr<ImageHeader> ReadJpegHeader(std::string_view file) {
  for (size_t at = 2; at + 9 <= file.size();) {
    const uint32_t marker = BigEndian(file.substr(at, 2));
    if (marker < 0xFFC0 || marker == 0xFFFF) {
      ++at;  // Padding.
    } else if (marker <= 0xFFC2) {
      return CheckedHeader("image/jpeg", BigEndian(file.substr(at + 7, 2)),
                           BigEndian(file.substr(at + 5, 2)));
    } else {
      at += 2 + BigEndian(file.substr(at + 2, 2));
    }
  }
  return BadInput("the JPEG is truncated, or is neither baseline nor progressive");
}

}  // namespace

absl::StatusOr<ImageHeader> ReadImageHeader(std::string_view file) {
  if (file.starts_with("\x89PNG\r\n\x1a\n")) {
    if (file.size() < 24 || file.substr(12, 4) != "IHDR") return BadInput("the PNG is truncated");
    return CheckedHeader("image/png", BigEndian(file.substr(16, 4)), BigEndian(file.substr(20, 4)));
  }
  if (file.starts_with("\xff\xd8")) return ReadJpegHeader(file);
  return BadInput("the image is not a PNG or a JPEG");
}

}  // namespace squall
