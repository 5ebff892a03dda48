#pragma once

#include <string>

#include "common/assets/asset_store.h"
#include "squall/v1/bake.pb.h"

namespace squall {

struct StoredBake {
  std::string hash;
  // The bake without its parts.
  v1::BakeAsset summary;
  bool is_new = false;
};

// Bakes the model with that hash into the store, unless this process has already baked the same
// content with the same settings and the store still holds the result. Any thread may call it.
absl::StatusOr<StoredBake> BakeIntoStore(const std::string& model, const v1::BakeSettings& settings,
                                         AssetStore& assets);

}  // namespace squall
