#pragma once

#include <string_view>

#include "common/base/status.h"

namespace squall {

struct ImageHeader {
  std::string_view mime_type;  // "image/png" or "image/jpeg".
  int width = 0;
  int height = 0;
};

// Decodes no pixels. Fails unless the file is a PNG or a JPEG; with OutOfRange if it is too large.
absl::StatusOr<ImageHeader> ReadImageHeader(std::string_view file);

}  // namespace squall
