// Writes a scene on the client, so that it opens from where it is put.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "common/assets/asset_store.h"
#include "common/base/status.h"
#include "common/scene/path.h"
#include "squall/v1/scene.pb.h"

namespace squall::ui {

// Where this machine has the files that a scene names. All paths are whole.
struct SceneOrigin {
  // The file that the scene's paths are relative to. Empty if only the server knows.
  std::filesystem::path file;
  // Models that were imported here, by the label that the scene gives them.
  std::map<std::string, std::filesystem::path> imported;
  // Folders of presets that the scene should name from now on.
  std::vector<std::filesystem::path> preset_folders;
};

// Replaces `file` whole or not at all. Relative paths are made right for its folder. A model whose
// file is not on this machine is written as NAME.assets/MODEL.sqmodel, and the values of presets
// that are not go into the entities that use them. The origin's comments are kept.
// Returns what the user should be told besides.
absl::StatusOr<std::vector<std::string>> SaveScene(v1::Scene scene, const v1::Library& library,
                                                   const SceneOrigin& origin,
                                                   const AssetStore& assets,
                                                   const std::filesystem::path& file);

// Writes what an entity says, and its preset for it, as FOLDER/SECTION/NAME.yaml. Where it stands
// and what it refers to are left out.
absl::StatusOr<std::filesystem::path> SavePreset(const v1::Scene& authored,
                                                 const v1::Library& library, const Subject& subject,
                                                 const std::filesystem::path& folder,
                                                 const std::string& name);

}  // namespace squall::ui
