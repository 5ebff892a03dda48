#pragma once

#include "pipeline/import/gltf_file.h"
#include "pipeline/import/model_builder.h"

namespace squall {

// Adds every material, in the file's order, and the images that they use.
absl::Status ReadGltfMaterials(GltfFile& file, ModelBuilder& builder);

}  // namespace squall
