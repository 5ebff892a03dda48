#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "client/link/link.h"

namespace squall {

// What takes the paths that `edit` touches back to how the mirror has them. It names nothing else,
// so undoing leaves other people's edits alone.
v1::Edit InverseOf(const v1::Edit& edit, const SceneMirror& mirror);

// This user's edits to one stage, with undo and redo. Main thread only. It must last until the link
// is next polled, or else outlast it.
class EditStack {
 public:
  struct Step {
    std::string label;
    v1::Edit undo;
    v1::Edit redo;
    uint64_t gesture = 0;
    uint64_t id = 0;
  };
  struct Options {
    // Edits with the same number, other than 0, make one step.
    uint64_t gesture = 0;
    // A refusal is kept for the field of this path to show. With none, it is reported.
    std::string field;
    std::function<void()> accepted;
  };
  using Reporter = std::function<void(const absl::Status&)>;

  EditStack(Link& link, Reporter report) : link_(link), report_(std::move(report)) {}

  Link& link() const { return link_; }
  const SceneMirror& scene() const { return link_.scene(); }

  // What it moves jumps there, and makes no wind.
  void Make(std::string label, v1::Edit edit, Options options);
  void Make(std::string label, v1::Edit edit) { Make(std::move(label), std::move(edit), {}); }

  // Runs once the edits so far have been answered, in place of any that is still waiting to.
  void Then(std::function<void()> action);

  // Undoes or redoes until that many steps are done. It waits for edits that are on their way.
  void GoTo(size_t done) { Move(static_cast<int>(done) - static_cast<int>(done_) - moves_due_); }
  void Undo() { Move(-1); }
  void Redo() { Move(1); }
  // For when the stage has lost the steps, as a playback does when its overrides are cleared.
  void Forget();

  const std::vector<Step>& steps() const { return steps_; }
  size_t done() const { return done_; }
  // Equal numbers mean that this user has left the scene the same.
  uint64_t state() const { return done_ == 0 ? 0 : steps_[done_ - 1].id; }
  // What it will be if the edits that are on their way are accepted.
  uint64_t coming_state() const {
    return unanswered_ == last_made_ && busy() ? last_made_ : state();
  }
  bool busy() const { return unanswered_ > 0 || moves_due_ != 0; }

  // Why the last edit to that field was refused; empty if it was not.
  std::string_view RefusalAt(std::string_view field) const {
    return field == refused_field_ ? std::string_view(refusal_) : std::string_view();
  }

 private:
  void Record(Step step);
  void Move(int by);
  void MoveOn();

  Link& link_;
  Reporter report_;
  std::vector<Step> steps_;
  size_t done_ = 0;
  uint64_t last_id_ = 0;
  uint64_t last_made_ = 0;
  // The gesture under way, and what takes back all of it.
  uint64_t gesture_ = 0;
  v1::Edit gesture_undo_;
  // The newest edit that was sent, and 0 once that is answered.
  uint64_t unanswered_ = 0;
  int moves_due_ = 0;
  std::function<void()> next_action_;
  std::string refused_field_;
  std::string refusal_;
};

}  // namespace squall
