// The slow work that a scene or an edit needs before a world can take it. Afterwards it names all
// that it uses by content hash.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "common/assets/asset_store.h"
#include "common/scene/yaml/reader.h"

namespace squall {

// Reads a scene file and its models, and then replaces authored values with `settings`. A model
// file stands for a scene with one instance of it, in a breeze.
absl::StatusOr<LoadedScene> LoadScene(const std::filesystem::path& file, AssetStore& assets,
                                      std::span<const v1::Change> settings = {});

// As if `file` held this text.
absl::StatusOr<LoadedScene> LoadSceneText(std::string_view text, const std::filesystem::path& file,
                                          AssetStore& assets);

bool NeedsPreparing(const v1::Edit& edit);

// Which files an edit can make us read.
struct FileAccess {
  // Of the scene file, for the models that its presets name. Unset, no file is read.
  std::optional<std::filesystem::path> scene_folder;
  // Whether the edit's author may name files here, relative to the working folder.
  bool is_local = false;
};

// Adds the changes to DERIVED fields that the edit calls for. `scene` is sparse, and only its
// models matter. An edit that is wrong in itself is left for the world to refuse.
absl::Status PrepareEdit(const v1::Scene& scene, const v1::Library& library,
                         const FileAccess& files, AssetStore& assets, v1::Edit& edit);

// For an edit that goes to a server: imports the model files that it names, relative to the
// working folder, and names them by hash as well. The caller uploads what the store then holds.
absl::Status ImportNamedFiles(v1::Edit& edit, AssetStore& assets);

}  // namespace squall
