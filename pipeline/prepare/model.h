#pragma once

#include <filesystem>

#include "common/assets/asset_store.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// Imports a model file into the store, logs its warnings, and returns its hash.
absl::StatusOr<std::string> ImportIntoStore(const std::filesystem::path& file, AssetStore& assets);

// Bakes the model, and returns one that holds only the DERIVED fields. `resolved` has its own
// preset and the defaults applied, but not the presets that this derives. If that already has an
// `asset`, it is kept; otherwise it comes from its `builtin`, or from its `file` in `folder`.
absl::StatusOr<v1::Model> PrepareModel(const v1::Model& resolved,
                                       const std::filesystem::path& folder, AssetStore& assets);

}  // namespace squall
