// One reader for each family of formats. `bytes` is the content of `file`.
#pragma once

#include <filesystem>
#include <string_view>

#include "pipeline/import/import.h"

namespace squall {

absl::StatusOr<ImportedModel> ReadGltf(const std::filesystem::path& file, std::string_view bytes);

// FBX and OBJ.
absl::StatusOr<ImportedModel> ReadWithAssimp(const std::filesystem::path& file,
                                             std::string_view bytes);

}  // namespace squall
