#include "pipeline/prepare/model.h"

#include <spdlog/spdlog.h>

#include "common/assets/model.h"
#include "common/bend/fit.h"
#include "pipeline/bake/bake.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/import/import.h"
#include "pipeline/prepare/bake_cache.h"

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

void LogBake(const v1::Model& resolved, const v1::BakeAsset& bake, const v1::Model& derived) {
  const std::string& source = resolved.builtin().empty() ? resolved.file() : resolved.builtin();
  for (const std::string& warning : bake.warnings()) spdlog::warn("{}: {}", source, warning);
  if (!resolved.builtin().empty() || !resolved.preset().empty() || !derived.has_auto_preset())
    return;
  spdlog::info("{}: taken for {}, since {}; using the preset {}", source, DescribeShape(bake),
               bake.reason(), derived.auto_preset());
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
  ASSIGN_OR_RETURN(const auto model, assets.Model(derived.asset()));
  ASSIGN_OR_RETURN(const FileTuning tuning, ReadFileTuning(*model));
  v1::BakeSettings settings = resolved.bake();
  if (settings.shape() == v1::BakeSettings::AUTO && !settings.fresh())
    settings.set_shape(tuning.shape);
  ASSIGN_OR_RETURN(const StoredBake bake, BakeIntoStore(derived.asset(), settings, assets));
  derived.set_baked(bake.hash);
  if (!tuning.json.empty()) {
    derived.set_file_preset(tuning.json);
  } else {
    const double height = BoundsOf(*model).size().y * MetresPerUnit(*model, HeightOf(resolved));
    derived.set_auto_preset(ChoosePreset(bake.summary, height));
  }
  if (bake.is_new) LogBake(resolved, bake.summary, derived);
  return derived;
}

}  // namespace squall
