#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "common/base/status.h"

namespace squall {

// Refuses a file larger than `max_bytes` before reading any of it. Errors name the file.
absl::StatusOr<std::string> ReadFile(const std::filesystem::path& file, size_t max_bytes);

// The extension with its dot, in lower case: ".glb".
std::string ExtensionOf(const std::filesystem::path& file);

}  // namespace squall
