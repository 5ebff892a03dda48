// One reader for each family of formats. `bytes` is the content of `file`.
#pragma once

#include <filesystem>
#include <string_view>

#include "pipeline/import/find_file.h"
#include "pipeline/import/import.h"

namespace squall {

absl::StatusOr<ImportedModel> ReadGltf(const ModelFile& file, std::string_view bytes);

// PNG, and RAW as engines write it: square, 16 bits, little-endian.
absl::StatusOr<ImportedModel> ReadHeightMap(const ModelFile& file, std::string_view bytes);
// FBX and OBJ.
absl::StatusOr<ImportedModel> ReadWithAssimp(const ModelFile& file, std::string_view bytes);

}  // namespace squall
