#include "client/render/model_cache.h"

#include <algorithm>
#include <utility>

#include "client/render/placement.h"
#include "common/assets/asset_store.h"

namespace squall::render {

absl::Status ModelCache::Update(const Snapshot& snapshot) {
  std::map<std::string, Upload> by_hash;
  std::map<std::string, Named> by_name;
  problems_.clear();
  for (const auto& [name, model] : snapshot.scene.models()) {
    if (snapshot.assets.Find(model.asset()) == nullptr) continue;
    const auto [upload, is_new] = by_hash.try_emplace(model.asset());
    if (is_new) upload->second = Load(snapshot, model.asset());

    const absl::Status& status = upload->second.gpu.status();
    if (absl::IsUnavailable(status)) return WithContext("models." + name, status);
    if (status.ok()) {
      by_name[name] = Scaled(name, model, upload->second);
    } else {
      problems_.push_back(MessageOf(WithContext("models." + name, status)));
    }
  }
  std::ranges::sort(problems_);
  by_hash_ = std::move(by_hash);
  by_name_ = std::move(by_name);
  return absl::OkStatus();
}

const SceneModel* ModelCache::Find(const std::string& name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : &found->second.model;
}

ModelCache::Upload ModelCache::Load(const Snapshot& snapshot, const std::string& hash) {
  if (const auto kept = by_hash_.find(hash); kept != by_hash_.end()) return kept->second;
  const auto asset = snapshot.assets.Model(hash);
  if (!asset.ok()) return {nullptr, asset.status()};
  return {*asset, UploadModel(device_, bindings_, **asset)};
}

// Measuring reads every vertex, so the last answer is kept.
ModelCache::Named ModelCache::Scaled(const std::string& name, const v1::Model& model,
                                     const Upload& upload) const {
  const std::optional<double> height = HeightOf(model);
  const auto last = by_name_.find(name);
  if (last != by_name_.end() && last->second.hash == model.asset() &&
      last->second.height == height) {
    return last->second;
  }
  return {model.asset(), height, {*upload.gpu, FitOf(*upload.asset, height)}};
}

}  // namespace squall::render
