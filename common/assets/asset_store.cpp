#include "common/assets/asset_store.h"

#include "common/assets/model.h"

namespace squall {

struct AssetStore::Entry {
  Asset asset;
  // Decoding a large model must not hold up callers who want other assets.
  std::once_flag decoded;
  absl::StatusOr<v1::ModelAsset> model;
};

std::string AssetStore::Put(std::string bytes) {
  auto entry = std::make_shared<Entry>();
  entry->asset.hash = HashAsset(bytes);
  entry->asset.bytes = std::move(bytes);
  const std::lock_guard lock(mutex_);
  return entries_.try_emplace(entry->asset.hash, entry).first->first;
}

std::shared_ptr<const Asset> AssetStore::Find(std::string_view hash) const {
  const std::shared_ptr<Entry> entry = FindEntry(hash);
  if (entry == nullptr) return nullptr;
  return {entry, &entry->asset};
}

absl::StatusOr<std::shared_ptr<const v1::ModelAsset>> AssetStore::Model(
    std::string_view hash) const {
  const std::shared_ptr<Entry> entry = FindEntry(hash);
  if (entry == nullptr) return absl::NotFoundError(fmt::format("there is no asset {}", hash));
  std::call_once(entry->decoded, [&] { entry->model = DecodeModel(entry->asset.bytes); });
  if (!entry->model.ok()) return WithContext(fmt::format("asset {}", hash), entry->model.status());
  return std::shared_ptr<const v1::ModelAsset>(entry, &*entry->model);
}

void AssetStore::Remove(std::string_view hash) {
  const std::lock_guard lock(mutex_);
  if (const auto found = entries_.find(hash); found != entries_.end()) entries_.erase(found);
}

std::vector<std::string> AssetStore::Hashes() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> hashes;
  hashes.reserve(entries_.size());
  for (const auto& [hash, entry] : entries_) hashes.push_back(hash);
  return hashes;
}

std::shared_ptr<AssetStore::Entry> AssetStore::FindEntry(std::string_view hash) const {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(hash);
  return found == entries_.end() ? nullptr : found->second;
}

}  // namespace squall
