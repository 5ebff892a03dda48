#include "pipeline/import/import.h"

#include <algorithm>
#include <array>

#include "common/assets/limits.h"
#include "common/assets/model.h"
#include "common/base/files.h"
#include "common/base/isolate.h"
#include "common/base/text.h"
#include "pipeline/import/readers.h"

namespace squall {
namespace {

absl::StatusOr<ImportedModel> ReadEncodedModel(const ModelFile& /*file*/, std::string_view bytes) {
  ASSIGN_OR_RETURN(v1::ModelAsset model, DecodeModel(bytes));
  return ImportedModel{std::move(model), {}};
}

// A damaged FBX file can crash assimp, and that must not end a server or an editor. Each warning
// comes back followed by a zero byte, and then one more zero byte comes before the model.
absl::StatusOr<ImportedModel> ReadWithIsolatedAssimp(const ModelFile& file,
                                                     std::string_view bytes) {
  const auto read = [&]() -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(const ImportedModel imported, ReadWithAssimp(file, bytes));
    std::string packed;
    for (const std::string& warning : imported.warnings) packed.append(warning).push_back('\0');
    return packed + '\0' + EncodeModel(imported.model).bytes;
  };
  const absl::StatusOr<std::string> packed = RunIsolated(read, std::chrono::minutes(5));
  if (absl::IsAborted(packed.status())) {
    return BadInput("the file is damaged, or its nodes form a cycle: the reader {}",
                    MessageOf(packed.status()));
  }
  RETURN_IF_ERROR(packed.status());
  ImportedModel imported;
  std::string_view rest = *packed;
  while (rest.front() != '\0') {
    rest.remove_prefix(imported.warnings.emplace_back(rest.substr(0, rest.find('\0'))).size() + 1);
  }
  ASSIGN_OR_RETURN(imported.model, DecodeModel(rest.substr(1)));
  return imported;
}

struct ModelFormat {
  std::string_view extension;
  absl::StatusOr<ImportedModel> (*read)(const ModelFile&, std::string_view);
};

constexpr std::array kModelFormats = {ModelFormat{".gltf", ReadGltf},
                                      ModelFormat{".glb", ReadGltf},
                                      ModelFormat{".fbx", ReadWithIsolatedAssimp},
                                      ModelFormat{".obj", ReadWithIsolatedAssimp},
                                      ModelFormat{".sqmodel", ReadEncodedModel},
                                      ModelFormat{".png", ReadHeightMap},
                                      ModelFormat{".raw", ReadHeightMap},
                                      ModelFormat{".r16", ReadHeightMap}};

const ModelFormat* FormatOf(const std::filesystem::path& file) {
  const auto* found = std::ranges::find(kModelFormats, ExtensionOf(file), &ModelFormat::extension);
  return found == kModelFormats.end() ? nullptr : found;
}

}  // namespace

absl::StatusOr<ImportedModel> ImportModel(const std::filesystem::path& file,
                                          const std::filesystem::path& fence) {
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
  absl::StatusOr<ImportedModel> imported = format->read({file, fence}, bytes);
  if (absl::IsUnavailable(imported.status())) return WithContext(file.string(), imported.status());
  if (!imported.ok()) return BadInput("{}: {}", file.string(), MessageOf(imported.status()));
  return imported;
}

bool IsModelFile(const std::filesystem::path& file) { return FormatOf(file) != nullptr; }

bool IsHeightMapFile(const std::filesystem::path& file) {
  return IsModelFile(file) && FormatOf(file)->read == ReadHeightMap;
}

}  // namespace squall
