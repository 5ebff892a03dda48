#include "pipeline/prepare/model.h"

#include <spdlog/spdlog.h>

#include "common/assets/model.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/import/import.h"

namespace squall {
namespace {

absl::StatusOr<std::string> FindOrMakeAsset(const v1::Model& resolved,
                                            const std::filesystem::path& folder,
                                            AssetStore& assets) {
  if (!resolved.asset().empty()) return resolved.asset();
  if (resolved.builtin().empty()) return ImportIntoStore(folder / resolved.file(), assets);
  ASSIGN_OR_RETURN(const v1::ModelAsset model, BuiltinModel(resolved.builtin()));
  return assets.Put(EncodeModel(model).bytes);
}

}  // namespace

absl::StatusOr<std::string> ImportIntoStore(const std::filesystem::path& file, AssetStore& assets) {
  ASSIGN_OR_RETURN(const ImportedModel imported, ImportModel(file));
  for (const std::string& warning : imported.warnings)
    spdlog::warn("{}: {}", file.string(), warning);
  return assets.Put(EncodeModel(imported.model).bytes);
}

absl::StatusOr<v1::Model> PrepareModel(const v1::Model& resolved,
                                       const std::filesystem::path& folder, AssetStore& assets) {
  v1::Model derived;
  ASSIGN_OR_RETURN(*derived.mutable_asset(), FindOrMakeAsset(resolved, folder, assets));
  // Decoding it now spares the tick thread.
  RETURN_IF_ERROR(assets.Model(derived.asset()).status());
  return derived;
}

}  // namespace squall
