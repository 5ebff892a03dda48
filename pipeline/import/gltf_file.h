#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "pipeline/import/find_file.h"
#include "pipeline/import/gltf_json.h"

namespace squall {

// A glTF or GLB file, and the buffers that it names. Buffers are read when first needed.
class GltfFile {
 public:
  // `bytes` must outlive the result.
  static absl::StatusOr<GltfFile> Open(ModelFile file, std::string_view bytes);

  GltfValue root() const { return json_->root(); }
  const absl::Status& status() const { return json_->status(); }

  // The bytes of the buffer view whose index is `reference`, unpacked if meshopt packed them.
  absl::StatusOr<std::string_view> View(const GltfValue& reference);

  // The file that an item of `images` names or holds.
  absl::StatusOr<std::string> ImageFile(const GltfValue& image);

  // Call before allocating what the file asks for. Fails once the total is past the limit.
  absl::Status Spend(uint64_t bytes);

 private:
  absl::StatusOr<std::string_view> Buffer(const GltfValue& reference);
  absl::StatusOr<std::string_view> Slice(const GltfValue& view);
  absl::StatusOr<std::string> UnpackMeshopt(const GltfValue& packing);

  ModelFile file_;
  std::unique_ptr<GltfJson> json_;
  std::string_view binary_chunk_;
  std::map<std::string, std::string> loaded_;  // By path in the JSON.
  uint64_t spent_bytes_ = 0;
};

// A name for messages: the image's file, or else its name, or else its place in the JSON.
std::string GltfImageLabel(const GltfValue& image);

}  // namespace squall
