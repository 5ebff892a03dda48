#include "pipeline/prepare/prepare.h"

#include <algorithm>

#include "common/base/text.h"
#include "common/scene/access.h"
#include "common/scene/asset_names.h"
#include "common/scene/draft.h"
#include "common/scene/library.h"
#include "common/scene/scalars.h"
#include "common/scene/scene_state.h"
#include "pipeline/import/import.h"
#include "pipeline/prepare/model.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

// Empty if the scene has no such model. The presets that baking picks must not steer the next bake.
v1::Model ResolveModel(const std::string& name, const v1::Scene& scene,
                       const v1::Library& library) {
  v1::Scene own, resolved;
  if (const v1::Model* found = FindEntity(scene.models(), name)) {
    v1::Model& model = (*own.mutable_models())[name] = *found;
    model.clear_file_preset();
    model.clear_auto_preset();
  }
  ResolveSubject({v1::Scene::kModelsFieldNumber, name}, own, library, resolved);
  return (*resolved.mutable_models())[name];
}

bool HasOneSource(const v1::Model& model) {
  return model.file().empty() != model.builtin().empty();
}

void PrepareModels(const fs::path& folder, AssetStore& assets, LoadedScene& scene,
                   Problems& problems) {
  for (const std::string& name : SortedNames(scene.authored.models())) {
    const v1::Model resolved = ResolveModel(name, scene.authored, scene.library);
    if (!HasOneSource(resolved)) continue;
    const absl::StatusOr<v1::Model> derived = PrepareModel(resolved, folder, assets);
    if (derived.ok()) {
      scene.authored.mutable_models()->at(name).MergeFrom(*derived);
    } else {
      problems.Add(JoinPath("models", name) + (resolved.has_file() ? ".file" : ""),
                   "cannot be used: {}", MessageOf(derived.status()));
    }
  }
}

std::string SceneAroundModel(const fs::path& file) {
  const std::string name = Quote(file.stem().string());
  return fmt::format("ambient: {{speed: breezy}}\nmodels: {{{}: {{file: {}}}}}\n", name,
                     Quote(file.filename().string())) +
         (IsHeightMapFile(file) ? fmt::format("terrain: {{model: {}, height: 100}}", name)
                                : fmt::format("instances: {{{0}: {{model: {0}}}}}", name));
}

std::optional<Path> ModelPathOf(const v1::Change& change) {
  absl::StatusOr<Path> path = ParsePath(change.path());
  if (!path.ok() || path->steps.empty() ||
      path->subject().field_number != v1::Scene::kModelsFieldNumber) {
    return std::nullopt;
  }
  return *std::move(path);
}

// One model that an edit touches.
class ModelUpdate {
 public:
  ModelUpdate(const std::string& name, const v1::Scene& before, const v1::Scene& after,
              const v1::Library& library)
      : path_(JoinPath("models", name)),
        own_(after.models().at(name)),
        before_(ResolveModel(name, before, library)),
        after_(ResolveModel(name, after, library)) {}

  absl::Status AddChanges(const FileAccess& files, AssetStore& assets, v1::Edit& edit) {
    DropReplacedSource(edit);
    if (!HasOneSource(after_)) return absl::OkStatus();
    if (!AssetsNamedBy(edit).contains(after_.asset())) {
      const bool same_source =
          after_.file() == before_.file() && after_.builtin() == before_.builtin();
      after_.set_asset(same_source ? before_.asset() : "");
    }
    ASSIGN_OR_RETURN(const fs::path folder, FolderToRead(files));
    const absl::StatusOr<v1::Model> derived = PrepareModel(after_, folder, assets);
    if (!derived.ok()) return BadInput("{}: {}", path_, MessageOf(derived.status()));
    for (const Field* field : FieldsOf(*v1::Model::descriptor())) {
      if (!HasTrait(*field, v1::Param::DERIVED)) continue;
      const Value value = LoadScalar(*derived, *field);
      if (FormatValue(value) == FormatValue(LoadScalar(own_, *field))) continue;
      *edit.add_changes() = SetChange(JoinPath(path_, field->name()), value);
    }
    return absl::OkStatus();
  }

 private:
  // Giving a model one kind of source takes away the other.
  void DropReplacedSource(v1::Edit& edit) {
    if (!own_.has_file() || !own_.has_builtin() || !HasOneSource(before_)) return;
    if (before_.file().empty()) {
      *edit.add_changes() = RemoveChange(path_ + ".builtin");
      after_.clear_builtin();
    } else {
      *edit.add_changes() = RemoveChange(path_ + ".file");
      after_.clear_file();
    }
  }

  absl::StatusOr<fs::path> FolderToRead(const FileAccess& files) const {
    if (!after_.asset().empty() || after_.file().empty()) return fs::path();
    if (own_.has_file() && files.is_local) return fs::path();
    if (!own_.has_file() && files.scene_folder) return *files.scene_folder;
    return BadInput(
        "{0}.file is only a label here: upload the model, and set {0}.asset to its hash", path_);
  }

  std::string path_;
  const v1::Model& own_;
  v1::Model before_;
  v1::Model after_;
};

// `value` is what a change sets at a path that is `depth` words below `models`.
void FindNamedFiles(const std::string& path, size_t depth, const Value& value,
                    std::vector<std::pair<std::string, std::string>>& files) {
  for (const auto& [key, child] : value.struct_value().fields()) {
    if (depth == 0) FindNamedFiles(JoinPath(path, key), 1, child, files);
    if (depth == 1 && ToLower(key) == "file") files.emplace_back(path, child.string_value());
  }
}

}  // namespace

absl::StatusOr<LoadedScene> LoadSceneText(std::string_view text, const fs::path& file,
                                          AssetStore& assets) {
  return ParseScene(text, file, [&](LoadedScene& scene, Problems& problems) {
    PrepareModels(file.parent_path(), assets, scene, problems);
  });
}

absl::StatusOr<LoadedScene> LoadScene(const fs::path& file, AssetStore& assets,
                                      std::span<const v1::Change> settings) {
  const auto prepare = [&](LoadedScene& scene, Problems& problems) {
    PrepareModels(file.parent_path(), assets, scene, problems);
  };
  ASSIGN_OR_RETURN(LoadedScene scene, IsModelFile(file)
                                          ? LoadSceneText(SceneAroundModel(file), file, assets)
                                          : ReadSceneFile(file, prepare));
  if (settings.empty()) return scene;
  v1::Edit edit;
  edit.mutable_changes()->Add(settings.begin(), settings.end());
  RETURN_IF_ERROR(
      PrepareEdit(scene.authored, scene.library, {file.parent_path(), true}, assets, edit));
  SceneState state(scene.authored, scene.library);
  RETURN_IF_ERROR(state.Apply(edit).status());
  scene.authored = state.authored();
  return scene;
}

bool NeedsPreparing(const v1::Edit& edit) {
  return std::any_of(edit.changes().begin(), edit.changes().end(), [](const v1::Change& change) {
    const std::optional<Path> path = ModelPathOf(change);
    return path && (HasTrait(*path->steps.back().field, v1::Param::PREPARED) ||
                    HasTrait(*path->steps[1].field, v1::Param::PREPARED));
  });
}

absl::Status PrepareEdit(const v1::Scene& scene, const v1::Library& library,
                         const FileAccess& files, AssetStore& assets, v1::Edit& edit) {
  if (!NeedsPreparing(edit)) return absl::OkStatus();
  v1::Scene after;
  *after.mutable_models() = scene.models();
  Draft draft(after, library);
  Problems problems;
  for (const v1::Change& change : edit.changes()) {
    if (const std::optional<Path> path = ModelPathOf(change)) draft.Apply(*path, change, problems);
  }
  if (!problems.empty()) return absl::OkStatus();
  for (const Subject& model : draft.touched()) {
    if (!HasSubject(after, model)) continue;
    RETURN_IF_ERROR(ModelUpdate(model.name, scene, after, library).AddChanges(files, assets, edit));
  }
  return absl::OkStatus();
}

absl::Status ImportNamedFiles(v1::Edit& edit, AssetStore& assets) {
  std::vector<std::pair<std::string, std::string>> files;  // A model's path, and its file.
  for (const v1::Change& change : edit.changes()) {
    const std::optional<Path> path = ModelPathOf(change);
    if (!path) continue;
    if (path->steps.size() == 1) {
      FindNamedFiles(path->text(), path->IsEntity() ? 1 : 0, change.set(), files);
    } else if (path->steps[1].field->number() == v1::Model::kFileFieldNumber) {
      files.emplace_back(path->subject().path(), change.set().string_value());
    }
  }
  std::sort(files.begin(), files.end());
  for (auto& [model, file] : files) {
    if (file.empty()) continue;
    std::replace(file.begin(), file.end(), '\\', '/');
    ASSIGN_OR_RETURN(const std::string hash, ImportIntoStore(file, assets));
    *edit.add_changes() = SetChange(model + ".asset", TextValue(hash));
  }
  return absl::OkStatus();
}

}  // namespace squall
