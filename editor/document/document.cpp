#include "editor/document/document.h"

#include <algorithm>
#include <utility>

#include "common/assets/model.h"
#include "common/base/files.h"
#include "common/scene/access.h"
#include "common/scene/yaml/reader.h"
#include "pipeline/import/import.h"

namespace squall::ui {
namespace {

EditStack::Reporter ReporterTo(Notices& notices) {
  return [&notices](const absl::Status& status) { notices.Report(status); };
}

struct UploadedModel {
  std::string hash;
  std::optional<double> height;
  std::vector<std::string> warnings;
};

absl::StatusOr<UploadedModel> ImportAndUpload(const std::filesystem::path& file,
                                              Connection& connection) {
  ASSIGN_OR_RETURN(const ImportedModel imported, ImportModel(file));
  ASSIGN_OR_RETURN(std::string hash, connection.PutAsset(EncodeModel(imported.model).bytes));
  return UploadedModel{std::move(hash), SaneHeight(imported.model), imported.warnings};
}

}  // namespace

Document::Document(Shell& shell)
    : shell_(shell),
      scope_(*shell.scope()),
      main_edits_(scope_.workspace.main(), ReporterTo(shell.notices())) {
  const Source& source = workspace().source();
  if (source.kind() != Source::Kind::kSession) origin_.file = source.file();
  // Save writes YAML, which has no place in a file that claims to be JSON.
  if (source.kind() == Source::Kind::kScene && ExtensionOf(source.file()) != ".json") {
    file_ = source.file();
  }
  const v1::Scene& authored = scene().view().authored();
  if (source.kind() == Source::Kind::kNew && !authored.models().empty()) {
    Select({{v1::Scene::kModelsFieldNumber, authored.models().begin()->first}});
  } else {
    Select({{v1::Scene::kAmbientFieldNumber}});
  }
}

void Document::Poll() {
  const std::string stage = workspace().reviewing() ? link().stage() : "";
  if (std::exchange(review_stage_, stage) != stage) {
    review_edits_.reset();
    played_in_review_.clear();
    if (!stage.empty()) review_edits_ = std::make_unique<EditStack>(link(), ReporterTo(notices()));
  }
  const auto is_gone = [this](const Subject& subject) {
    return !subject.name.empty() && !HasSubject(scene().Authored(subject), subject);
  };
  if (std::erase_if(selection_, is_gone) > 0) Select(selection_);
}

bool Document::IsSelected(const Subject& subject) const { return selected_.contains(subject); }

void Document::Select(std::vector<Subject> subjects) {
  constexpr size_t kMostShared = 64;
  selection_ = std::move(subjects);
  selected_ = {selection_.begin(), selection_.end()};
  std::vector<std::string> paths;
  for (const Subject& subject : selection_) {
    if (subject != kSceneSettings && paths.size() < kMostShared) paths.push_back(subject.path());
  }
  viewport().ShowSelection(paths);
  render::Entity& highlighted = viewport().view().drawn.selected;
  highlighted = {};
  if (HasEntitySelected()) highlighted = {selection_.back().field().name(), selection_.back().name};
}

void Document::ToggleSelected(const Subject& subject) {
  if (subject.name.empty() || !HasEntitySelected()) return Select({subject});
  std::vector<Subject> subjects = selection_;
  if (std::erase(subjects, subject) == 0) subjects.push_back(subject);
  Select(std::move(subjects));
}

std::string Document::SelectedModel() {
  if (!HasEntitySelected()) return {};
  const Subject& subject = selection_.back();
  if (subject.field_number == v1::Scene::kModelsFieldNumber) return subject.name;
  const Message* const entity = FindSubject(scene().Effective(subject), subject);
  const Field* const model = entity ? FindField(*entity->GetDescriptor(), "model") : nullptr;
  return model ? entity->GetReflection()->GetString(*entity, model) : "";
}

void Document::Perform(v1::Edit edit, uint64_t gesture) {
  edit.set_transient(!link().status().playback());
  for (const v1::Change& change : edit.changes()) {
    if (!edit.transient()) played_in_review_.insert(change.path());
  }
  link().Edit(std::move(edit), gesture, ReporterTo(notices()));
}

void Document::FrameSelection() {
  std::vector<render::Entity> entities;
  for (const Subject& subject : selection_) {
    if (!subject.name.empty()) entities.push_back({subject.field().name(), subject.name});
  }
  for (const v1::InstanceState& instance : link().frame().instances()) {
    if (IsSelected({v1::Scene::kModelsFieldNumber, instance.model()})) {
      entities.push_back({"instances", instance.name()});
    }
  }
  viewport().Frame(entities);
}

void Document::Add(const EntityEdit& added, bool select_all) {
  if (added.made.empty()) return;
  std::vector<Subject> chosen = select_all ? added.made : std::vector{added.made.back()};
  edits().Make("Add " + DescribeSubjects(chosen), added.edit);
  Select(std::move(chosen));
}

void Document::DuplicateSelection() { Add(Duplicate(scene(), selection_), /*select_all=*/true); }

void Document::RemoveSelection() {
  if (!HasEntitySelected()) return;
  const v1::Edit edit = Remove(scene(), selection_);
  const std::string what = DescribeSubjects(selection_);
  const auto others = edit.changes_size() - std::ssize(selection_);
  const auto tell = [this, what, others] {
    if (others == 0) return;
    notices().Tell(fmt::format("Deleted {}, and removed or detached {} that referred to it.", what,
                               others == 1 ? "1 thing" : fmt::format("{} things", others)));
  };
  edits().Make("Delete " + what, edit, {.accepted = tell});
  Select({});
}

void Document::RenameEntity(const Subject& subject, const std::string& name) {
  if (name == subject.name) return;
  const absl::StatusOr<EntityEdit> renamed = Rename(scene(), subject, name);
  if (!renamed.ok()) return notices().Report(renamed.status());
  edits().Make(fmt::format("Rename {} to {}", subject.name, name), renamed->edit);
  Select(renamed->made);
}

glm::dvec3 Document::SpotForNew() {
  const glm::dvec3& target = viewport().rig().camera().target;
  return {std::round(target.x) + 0.0, 0, std::round(target.z) + 0.0};  // Adding 0 mends -0.
}

void Document::AskToImport(const std::string& model) {
  shell_.dialog().Ask({.title = "Import a model",
                       .extensions = ModelExtensions(),
                       .chosen = WhileOpen([this, model](const std::filesystem::path& file) {
                         ImportModelFile(file, model);
                       })});
}

void Document::ImportModelFile(const std::filesystem::path& file, const std::string& model) {
  notices().Tell(fmt::format("Importing {}…", file.filename().string()));
  workspace().Call([this, file, model](Connection& connection) {
    return [this, file, model, uploaded = ImportAndUpload(file, connection)] {
      if (!uploaded.ok()) return notices().Report(uploaded.status());
      for (const std::string& warning : uploaded->warnings) {
        notices().Warn(fmt::format("{}: {}", file.filename().string(), warning));
      }
      NameImported(file, model, uploaded->hash, uploaded->height);
    };
  });
}

void Document::NameImported(const std::filesystem::path& file, const std::string& model,
                            const std::string& hash, std::optional<double> height) {
  // Others see the label, so it says no more of this machine than it has to.
  std::string label = (file.parent_path().filename() / file.filename()).generic_string();
  for (int number = 2; origin_.imported.emplace(label, file).first->second != file; ++number) {
    label = fmt::format("{}/{}", number, file.filename().string());
  }
  if (!model.empty()) {
    const std::string path = JoinPath("models", model);
    v1::Edit edit;
    *edit.add_changes() = RemoveChange(path + ".builtin");
    *edit.add_changes() = SetChange(path + ".file", TextValue(label));
    *edit.add_changes() = SetChange(path + ".asset", TextValue(hash));
    return edits().Make("Import " + file.filename().string(), edit);
  }
  v1::Model fields;
  fields.set_file(label);
  fields.set_asset(hash);
  if (height) fields.set_height(*height);
  if (!IsHeightMapFile(file))
    return Add(NewModel(scene(), ModelNameOf(file), fields, SpotForNew()));
  EntityEdit added;
  added.Add(FreeSubject(scene(), {v1::Scene::kModelsFieldNumber, ModelNameOf(file)}),
            GroupToValue(fields));
  *added.edit.add_changes() = SetChange("terrain.model", TextValue(added.made.back().name));
  Add(added);
  Select({{v1::Scene::kTerrainFieldNumber}});
}

void Document::KeepWhatIf() {
  v1::Edit edit;
  for (const v1::Change& change : scene().view().overrides()) {
    if (!played_in_review_.contains(change.path())) *edit.add_changes() = change;
  }
  if (edit.changes().empty()) return workspace().EndReview();
  main_edits_.Make("Keep the what-if changes", edit, {.accepted = [this] {
                     workspace().EndReview();
                     notices().Tell("The live stage has them now.");
                   }});
}

std::string Document::name() {
  return file_.empty() ? workspace().main().scene().view().name() : file_.filename().string();
}

bool Document::unsaved() {
  const bool has_what_if = workspace().owns_review() && !scene().view().overrides().empty();
  return main_edits_.state() != saved_state_ || main_edits_.busy() || has_what_if;
}

void Document::Save(std::function<void()> saved) {
  file_.empty() ? SaveAs(std::move(saved)) : WriteMain(file_, std::move(saved));
}

void Document::SaveAs(std::function<void()> saved) {
  AskForSceneFile(std::filesystem::path(name()).stem().string(),
                  [this, saved = std::move(saved)](const std::filesystem::path& file) {
                    WriteMain(file, saved);
                  });
}

void Document::SaveShownAs() {
  if (!workspace().reviewing()) return SaveAs();
  AskForSceneFile(std::filesystem::path(name()).stem().string() + "_b",
                  [this](const std::filesystem::path& file) { Write(scene(), file, {}); });
}

void Document::AskForSceneFile(std::string name,
                               std::function<void(const std::filesystem::path&)> chosen) {
  shell_.dialog().Ask({.title = "Save the scene",
                       .extensions = {".yaml", ".yml"},
                       .saving = true,
                       .folder = file_.parent_path(),
                       .name = std::move(name) + ".yaml",
                       .chosen = WhileOpen(std::move(chosen))});
}

void Document::WriteMain(const std::filesystem::path& file, std::function<void()> saved) {
  Write(main_edits_.scene(), file,
        [this, file, saved = std::move(saved), state = main_edits_.coming_state()] {
          file_ = file;
          saved_state_ = state;
          shell_.settings().AddRecent(file.string());
          if (workspace().reviewing() && !scene().view().overrides().empty()) {
            return notices().Warn("That is the live scene. The what-if changes are not in it.");
          }
          if (saved) saved();
        });
}

void Document::Write(const SceneMirror& mirror, const std::filesystem::path& file,
                     std::function<void()> saved) {
  workspace().Call([this, file, saved = std::move(saved), authored = mirror.CopyAuthored(),
                    view = mirror.shared_view(), origin = origin_,
                    assets = workspace().assets()](Connection&) {
    return
        [this, file, saved, remarks = SaveScene(authored, view->library(), origin, *assets, file)] {
          if (!remarks.ok()) return notices().Report(WithContext("Not saved", remarks.status()));
          notices().Tell("Saved " + file.string());
          for (const std::string& remark : *remarks) notices().Warn(remark);
          if (saved) saved();
        };
  });
}

void Document::SaveAsPreset(const Subject& subject, const std::string& name) {
  if (file_.empty()) return notices().Warn("Save the scene first: its presets go beside it.");
  const std::filesystem::path folder = file_.parent_path() / "presets";
  if (SectionOf(subject.field())->find(BuiltinLibrary().presets(), name) != nullptr) {
    return notices().Warn(fmt::format("{} is a built-in preset. Give yours another name.", name));
  }
  const auto file =
      SavePreset(scene().Authored(subject), scene().view().library(), subject, folder, name);
  if (!file.ok()) return notices().Report(file.status());
  origin_.preset_folders.push_back(folder);
  saved_state_ = UINT64_MAX;  // The scene has yet to name the folder.
  notices().Tell(fmt::format("Saved {}. The scene offers it once it is saved and opened again.",
                             file->string()));
}

}  // namespace squall::ui
