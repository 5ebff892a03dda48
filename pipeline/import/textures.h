// Brings a model's images into the normal form. A failure with the code OutOfRange is past a limit
// and refuses the model; any other only costs the texture.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/import/find_file.h"
#include "pipeline/import/model_builder.h"

namespace squall {

absl::StatusOr<std::string> ReadTextureFile(const ModelFile& model_file, std::string_view written);

// A PNG of `color` (white if empty) with `opacity` for alpha: that image's own alpha if it uses
// it, and otherwise its brightness.
absl::StatusOr<std::string> MergeOpacity(std::string_view color, std::string_view opacity);

// Whether a noticeable share of the image is see-through.
bool HasCutOuts(std::string_view file);

// Adds images to a model, each once. The builder must outlive it.
class ImageCollector {
 public:
  explicit ImageCollector(ModelBuilder& builder) : builder_(builder) {}

  // The image's index; or nothing and a warning, if `file` is a failure or is no image.
  std::optional<uint32_t> Add(std::string_view name, absl::StatusOr<std::string> file);

  // Fails once an image has been past a limit.
  const absl::Status& status() const { return status_; }

 private:
  ModelBuilder& builder_;
  std::map<std::string, uint32_t> index_by_hash_;
  size_t bytes_ = 0;
  absl::Status status_;
};

}  // namespace squall
