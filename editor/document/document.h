#pragma once

#include <filesystem>
#include <functional>
#include <glm/vec3.hpp>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "client/link/edit_stack.h"
#include "client/viewer/shell.h"
#include "editor/document/entities.h"
#include "editor/document/save_scene.h"

namespace squall::ui {

// Stands in a selection for the scene's own plain fields, such as its seed.
inline const Subject kSceneSettings{};

// What the editor's panels share about the open scene: the selection, the edits, and its file.
// Main thread only. It is destroyed just before the shell's scope is.
class Document {
 public:
  explicit Document(Shell& shell);

  // Follows each Shell::Poll.
  void Poll();

  Shell& shell() { return shell_; }
  Workspace& workspace() { return scope_.workspace; }
  Viewport& viewport() { return scope_.viewport; }
  Notices& notices() { return shell_.notices(); }
  // Each is of the shown stage.
  EditStack& edits() { return review_edits_ != nullptr ? *review_edits_ : main_edits_; }
  Link& link() { return workspace().shown(); }
  const SceneMirror& scene() { return link().scene(); }

  // In the order of choosing. Only entities are selected several at a time.
  const std::vector<Subject>& selection() const { return selection_; }
  bool IsSelected(const Subject& subject) const;
  bool HasEntitySelected() const { return !selection_.empty() && !selection_[0].name.empty(); }
  void Select(std::vector<Subject> subjects);
  void ToggleSelected(const Subject& subject);
  void FrameSelection();
  // The name of the model that is selected, or of the one that the selection shows. Empty if none.
  std::string SelectedModel();

  // For play. The edit is recorded, but is neither saved with the scene nor a step to undo.
  void Perform(v1::Edit edit, uint64_t gesture = 0);

  // Makes the edit, and selects the last thing that it adds, or all of them.
  void Add(const EntityEdit& added, bool select_all = false);
  void DuplicateSelection();
  void RemoveSelection();
  void RenameEntity(const Subject& subject, const std::string& name);
  // On the ground under what the camera looks at.
  glm::dvec3 SpotForNew();

  // Imports on this machine and uploads. The file replaces that of the model called `model`; with
  // no name, it becomes a new model with an instance.
  void ImportModelFile(const std::filesystem::path& file, const std::string& model = {});
  void AskToImport(const std::string& model = {});

  // Makes the what-if changes on the live stage, and goes back to it.
  void KeepWhatIf();

  // Empty until it has been saved, unless it came from a scene file.
  const std::filesystem::path& file() const { return file_; }
  std::string name();
  bool unsaved();
  // These write the main stage's scene, and call `saved` if they succeed.
  void Save(std::function<void()> saved = {});
  void SaveAs(std::function<void()> saved = {});
  // Writes the shown stage's, with its what-if changes.
  void SaveShownAs();
  void SaveAsPreset(const Subject& subject, const std::string& name);

 private:
  void AskForSceneFile(std::string name, std::function<void(const std::filesystem::path&)> chosen);
  void Write(const SceneMirror& mirror, const std::filesystem::path& file,
             std::function<void()> saved);
  void WriteMain(const std::filesystem::path& file, std::function<void()> saved);
  void NameImported(const std::filesystem::path& file, const std::string& model,
                    const std::string& hash, std::optional<double> height);
  // The callback does nothing once the document has gone.
  template <typename Callback>
  auto WhileOpen(Callback callback) {
    return [open = std::weak_ptr(open_), callback = std::move(callback)](const auto&... arguments) {
      if (!open.expired()) callback(arguments...);
    };
  }

  Shell& shell_;
  Shell::Scope& scope_;
  EditStack main_edits_;
  std::unique_ptr<EditStack> review_edits_;
  std::string review_stage_;
  std::set<std::string> played_in_review_;  // Paths of the what-if changes that are not to keep.
  std::vector<Subject> selection_;
  std::set<Subject> selected_;  // The same, for finding.

  SceneOrigin origin_;
  std::filesystem::path file_;
  uint64_t saved_state_ = 0;
  const std::shared_ptr<bool> open_ = std::make_shared<bool>();
};

}  // namespace squall::ui
