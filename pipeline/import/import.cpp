#include "pipeline/import/import.h"

#include <algorithm>
#include <array>

#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "common/base/files.h"
#include "common/base/text.h"
#include "pipeline/import/readers.h"

namespace squall {
namespace {

absl::StatusOr<ImportedModel> ReadEncodedModel(const std::filesystem::path& /*file*/,
                                               std::string_view bytes) {
  ASSIGN_OR_RETURN(v1::ModelAsset model, DecodeModel(bytes));
  return ImportedModel{std::move(model), {}};
}

struct ModelFormat {
  std::string_view extension;
  absl::StatusOr<ImportedModel> (*read)(const std::filesystem::path&, std::string_view);
};

constexpr std::array kModelFormats = {ModelFormat{".gltf", ReadGltf}, ModelFormat{".glb", ReadGltf},
                                      ModelFormat{".fbx", ReadWithAssimp},
                                      ModelFormat{".obj", ReadWithAssimp},
                                      ModelFormat{".sqmodel", ReadEncodedModel}};

const ModelFormat* FormatOf(const std::filesystem::path& file) {
  const auto* found = std::ranges::find(kModelFormats, ExtensionOf(file), &ModelFormat::extension);
  return found == kModelFormats.end() ? nullptr : found;
}

}  // namespace

absl::StatusOr<ImportedModel> ImportModel(const std::filesystem::path& file) {
  const ModelFormat* format = FormatOf(file);
  if (format == nullptr) {
    std::vector<std::string> known;
    known.reserve(kModelFormats.size());
    for (const ModelFormat& each : kModelFormats) known.emplace_back(each.extension);
    return BadInput("{}: a model must be a {} file", file.string(), ListChoices(known));
  }
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(file, kMaxAssetBytes));
  if (bytes.empty()) return BadInput("{}: the file is empty", file.string());
  if (bytes.starts_with("version https://git-lfs")) {
    return BadInput("{}: this is a Git LFS pointer; run git lfs pull", file.string());
  }
  absl::StatusOr<ImportedModel> imported = format->read(file, bytes);
  if (!imported.ok()) return BadInput("{}: {}", file.string(), MessageOf(imported.status()));
  return imported;
}

bool IsModelFile(const std::filesystem::path& file) { return FormatOf(file) != nullptr; }

}  // namespace squall
