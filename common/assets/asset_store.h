#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "common/assets/asset.h"
#include "common/base/status.h"

namespace squall {

namespace v1 {
class ModelAsset;
}  // namespace v1

// Assets by hash. Any thread may call any method, and what they return may outlive the store.
class AssetStore {
 public:
  // Returns the hash. The bytes are not checked until they are decoded.
  std::string Put(std::string bytes);

  // Null if there is none.
  std::shared_ptr<const Asset> Find(std::string_view hash) const;

  // Decodes and validates the first time. NotFound if there is no such asset.
  absl::StatusOr<std::shared_ptr<const v1::ModelAsset>> Model(std::string_view hash) const;

  void Remove(std::string_view hash);

  // In order.
  std::vector<std::string> Hashes() const;

 private:
  struct Entry;
  std::shared_ptr<Entry> FindEntry(std::string_view hash) const;

  mutable std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Entry>, std::less<>> entries_;
};

}  // namespace squall
