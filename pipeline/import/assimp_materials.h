#pragma once

#include <filesystem>

#include "pipeline/import/find_file.h"
#include "pipeline/import/model_builder.h"

struct aiScene;

namespace squall {

// Adds every material, in the scene's order, and the images that they use.
absl::Status ReadAssimpMaterials(const aiScene& scene, const ModelFile& model_file,
                                 ModelBuilder& builder);

}  // namespace squall
