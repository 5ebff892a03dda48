#include "pipeline/prepare/bake_cache.h"

#include <map>
#include <mutex>

#include "common/assets/limits.h"
#include "common/base/text.h"
#include "common/bend/bake_asset.h"
#include "common/scene/access.h"
#include "pipeline/bake/bake.h"

namespace squall {

absl::StatusOr<StoredBake> BakeIntoStore(const std::string& model, const v1::BakeSettings& settings,
                                         AssetStore& assets) {
  // Dragging a slider makes a bake for each value.
  constexpr size_t kMostRemembered = 4096;
  static std::mutex mutex;
  static std::map<std::string, StoredBake> known;
  const std::string key = model + FormatValue(GroupToValue(settings));
  {
    const std::lock_guard lock(mutex);
    const auto found = known.find(key);
    if (found != known.end() && assets.Find(found->second.hash) != nullptr) return found->second;
  }
  ASSIGN_OR_RETURN(const auto source, assets.Model(model));
  ASSIGN_OR_RETURN(v1::BakeAsset bake, BakeModel(*source, settings));
  Asset encoded = EncodeBake(bake);
  if (encoded.bytes.size() > kMaxAssetBytes) {
    return BadInput("its bake would take {}, and the limit is {}; use fewer vertices",
                    FormatBytes(encoded.bytes.size()), FormatBytes(kMaxAssetBytes));
  }
  bake.clear_parts();
  // A copy, since a cleared message keeps its memory.
  StoredBake stored{assets.Put(std::move(encoded.bytes)), bake};
  const std::lock_guard lock(mutex);
  if (known.size() >= kMostRemembered) known.clear();
  known[key] = stored;
  stored.is_new = true;
  return stored;
}

}  // namespace squall
