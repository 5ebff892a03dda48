#include "client/render/model_cache.h"

#include <algorithm>
#include <utility>

#include "client/render/placement.h"
#include "common/assets/asset_store.h"

namespace squall::render {
namespace {

std::string HashesOf(const v1::Model& model) { return model.asset() + ' ' + model.baked(); }

bool HasArrived(const v1::Model& model, const AssetStore& assets) {
  return assets.Find(model.asset()) != nullptr &&
         (model.baked().empty() || assets.Find(model.baked()) != nullptr);
}

}  // namespace

absl::Status ModelCache::Update(const Snapshot& snapshot) {
  std::map<std::string, Upload> by_hash;
  std::map<std::string, Named> by_name;
  problems_.clear();
  for (const auto& [name, model] : snapshot.scene.models()) {
    if (!HasArrived(model, snapshot.assets)) continue;
    const auto [upload, is_new] = by_hash.try_emplace(HashesOf(model));
    if (is_new) upload->second = Load(snapshot, model);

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

ModelCache::Upload ModelCache::Load(const Snapshot& snapshot, const v1::Model& model) {
  if (const auto kept = by_hash_.find(HashesOf(model)); kept != by_hash_.end()) return kept->second;
  const auto rig = Rig::Load(snapshot.assets, model);
  if (!rig.ok()) return {{}, rig.status()};
  const RiggedModel rigged = RigModel(*rig, model);
  return {rigged, UploadModel(device_, bindings_, (*rig)->model(), BuildMesh(rigged))};
}

// Measuring reads every vertex, so the last answer is kept.
ModelCache::Named ModelCache::Scaled(const std::string& name, const v1::Model& model,
                                     const Upload& upload) const {
  const std::optional<double> height = HeightOf(model);
  const auto last = by_name_.find(name);
  if (last != by_name_.end() && last->second.hash == HashesOf(model) &&
      last->second.height == height) {
    return last->second;
  }
  RiggedModel rigged = upload.rigged;
  rigged.fit = FitOf(rigged.rig->model(), height);
  return {HashesOf(model), height, {*upload.gpu, std::move(rigged)}};
}

}  // namespace squall::render
