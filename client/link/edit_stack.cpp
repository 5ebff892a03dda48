#include "client/link/edit_stack.h"

#include <algorithm>
#include <set>
#include <utility>

#include "common/scene/access.h"

namespace squall {
namespace {

// Part of a list or a vector may come from a preset, and an index may shift, so those are put back
// whole.
Path PathToRestore(Path path, const v1::Scene& authored) {
  path.component.reset();
  const auto listed = std::ranges::find_if(
      path.steps, [](const Path::Step& step) { return step.index.has_value(); });
  if (listed != path.steps.end()) {
    listed->index.reset();
    path.steps.erase(listed + 1, path.steps.end());
  }
  if (!HasSubject(authored, path.subject())) path.steps.resize(1);
  return path;
}

// Adds the changes of `more` whose paths `edit` does not have yet.
void AddNewPaths(const v1::Edit& more, v1::Edit& edit) {
  std::set<std::string> paths;
  for (const v1::Change& change : edit.changes()) paths.insert(change.path());
  for (const v1::Change& change : more.changes()) {
    if (paths.insert(change.path()).second) *edit.add_changes() = change;
  }
}

}  // namespace

v1::Edit InverseOf(const v1::Edit& edit, const SceneMirror& mirror) {
  v1::Edit all;
  for (const v1::Change& change : edit.changes()) {
    const absl::StatusOr<Path> parsed = ParsePath(change.path());
    if (!parsed.ok() || parsed->steps.empty()) continue;
    const v1::Scene& authored = mirror.Authored(parsed->subject());
    const Path path = PathToRestore(*parsed, authored);
    const Value before = GetValue(authored, path).value_or(Value());
    const bool unset =
        IsNull(before) || (before.has_list_value() && before.list_value().values().empty());
    *all.add_changes() = unset ? RemoveChange(path.text()) : SetChange(path.text(), before);
  }
  v1::Edit inverse;
  inverse.set_teleport(true);
  AddNewPaths(all, inverse);
  return inverse;
}

void EditStack::Make(std::string label, v1::Edit edit, Options options) {
  if (edit.changes().empty()) return;
  edit.set_teleport(true);
  if (options.gesture == 0 || options.gesture != gesture_) gesture_undo_.Clear();
  gesture_ = options.gesture;
  gesture_undo_.set_teleport(true);
  AddNewPaths(InverseOf(edit, link_.scene()), gesture_undo_);
  moves_due_ = 0;
  unanswered_ = last_made_ = ++last_id_;

  Step step{std::move(label), gesture_undo_, edit, options.gesture, last_id_};
  link_.Edit(
      std::move(edit), gesture_,
      [this, step = std::move(step), options = std::move(options)](const absl::Status& status) {
        if (unanswered_ == step.id) unanswered_ = 0;
        refused_field_ = options.field;
        refusal_ = MessageOf(status);
        if (status.ok()) Record(step);
        if (status.ok() && options.accepted) options.accepted();
        if (!status.ok() && options.field.empty()) report_(status);
        MoveOn();
      });
}

void EditStack::Then(std::function<void()> action) {
  next_action_ = std::move(action);
  MoveOn();
}

void EditStack::Record(Step step) {
  steps_.resize(done_);
  if (step.gesture != 0 && !steps_.empty() && steps_.back().gesture == step.gesture) {
    steps_.pop_back();
  }
  steps_.push_back(std::move(step));
  done_ = steps_.size();
}

void EditStack::Forget() {
  steps_.clear();
  done_ = 0;
  moves_due_ = 0;
  unanswered_ = 0;
}

void EditStack::Move(int by) {
  moves_due_ += by;
  MoveOn();
}

void EditStack::MoveOn() {
  if (unanswered_ != 0) return;
  if (next_action_) std::exchange(next_action_, nullptr)();
  moves_due_ = std::clamp<int>(moves_due_, -done_, steps_.size() - done_);
  if (moves_due_ == 0) return;
  const bool back = moves_due_ < 0;
  const size_t index = back ? done_ - 1 : done_;
  moves_due_ += back ? 1 : -1;
  done_ = back ? index : index + 1;
  gesture_ = 0;
  refusal_.clear();
  const Step& step = steps_[index];
  unanswered_ = ++last_id_;
  link_.Edit(
      back ? step.undo : step.redo, 0,
      [this, back, number = last_id_, id = step.id](const absl::Status& status) {
        if (unanswered_ == number) unanswered_ = 0;
        // Others have made it impossible. It is dropped, or it would bar all beyond it.
        const auto failed = std::ranges::find(steps_, id, &Step::id);
        if (!status.ok() && failed != steps_.end()) {
          report_(WithContext((back ? "Cannot undo " : "Cannot redo ") + failed->label, status));
          if (failed < steps_.begin() + done_) --done_;
          steps_.erase(failed);
          moves_due_ = 0;
        }
        MoveOn();
      });
}

}  // namespace squall
