// Takes in what clients upload.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "common/assets/asset_store.h"
#include "squall/v1/service.pb.h"

namespace squall {

struct UploadedFile {
  std::string name;
  std::string bytes;
};

// Any thread may call these. The last two are slow.
class Uploads {
 public:
  // The store must outlive it.
  explicit Uploads(AssetStore& assets) : assets_(assets) {}

  // Each upload holds one of a few places while it arrives. End follows every Begin.
  absl::Status Begin();
  void End() { --under_way_; }

  absl::StatusOr<v1::PutAssetResponse> PutAsset(std::string bytes);
  // The first file is the model.
  absl::StatusOr<v1::ImportModelResponse> Import(const std::vector<UploadedFile>& files);

 private:
  absl::StatusOr<std::string> Keep(std::string bytes);

  AssetStore& assets_;
  std::atomic<int> under_way_ = 0;
  std::atomic<uint64_t> kept_bytes_ = 0;
};

}  // namespace squall
