// Reads artists' files into the normal form. Any thread may call these. Nothing is fetched from a
// network, and the same files always give the same model.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/base/status.h"
#include "squall/v1/asset.pb.h"

namespace squall {

struct ImportedModel {
  v1::ModelAsset model;  // Has passed ValidateModel.
  // What was missing, mended or left out. They do not name the model's file.
  std::vector<std::string> warnings;
};

// NotFound if there is no such file, and InvalidArgument if it is no good. Errors name the file.
// With a `fence`, the model can name no file outside that folder, which must hold no links.
absl::StatusOr<ImportedModel> ImportModel(const std::filesystem::path& file,
                                          const std::filesystem::path& fence = {});

// Goes by the extension: .gltf, .glb, .fbx, .obj, .sqmodel (what EncodeModel makes), or a height
// map.
bool IsModelFile(const std::filesystem::path& file);

// .png, .raw or .r16.
bool IsHeightMapFile(const std::filesystem::path& file);

}  // namespace squall
