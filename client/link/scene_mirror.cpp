#include "client/link/scene_mirror.h"

#include <utility>

#include "common/scene/access.h"
#include "common/scene/library.h"

namespace squall {

const v1::Scene& SceneMirror::Authored(const Subject& subject) const {
  return overlaid_.contains(subject) ? authored_ : view_->authored();
}

const v1::Scene& SceneMirror::Effective(const Subject& subject) const {
  return overlaid_.contains(subject) ? effective_ : view_->effective();
}

v1::Scene SceneMirror::CopyAuthored() const {
  v1::Scene scene = view_->authored();
  for (const Subject& subject : overlaid_) CopySubject(subject, authored_, scene);
  return scene;
}

void SceneMirror::Receive(std::shared_ptr<const v1::SceneView> view, bool restarted) {
  view_ = std::move(view);
  if (restarted) {
    std::erase_if(unconfirmed_, [](const Unconfirmed& edit) { return edit.revision.has_value(); });
  }
  Rebuild();
}

void SceneMirror::Add(uint64_t id, v1::Edit edit) {
  Overlay(edit);
  unconfirmed_.push_back({id, std::move(edit)});
}

void SceneMirror::Accept(uint64_t id, uint64_t revision) {
  for (Unconfirmed& edit : unconfirmed_) {
    if (edit.id == id) edit.revision = revision;
  }
  Rebuild();
}

void SceneMirror::Drop(uint64_t id) {
  std::erase_if(unconfirmed_, [id](const Unconfirmed& edit) { return edit.id == id; });
  Rebuild();
}

void SceneMirror::Rebuild() {
  std::erase_if(unconfirmed_, [this](const Unconfirmed& edit) {
    return edit.revision && *edit.revision <= view_->revision();
  });
  overlaid_.clear();
  authored_.Clear();
  effective_.Clear();
  for (const Unconfirmed& edit : unconfirmed_) Overlay(edit.edit);
}

void SceneMirror::Overlay(const v1::Edit& edit) {
  const v1::Library& library = view_->library();
  for (const v1::Change& change : edit.changes()) {
    const absl::StatusOr<Path> path = ParsePath(change.path());
    if (!path.ok() || path->steps.empty() || path->IsSection()) continue;
    const Subject subject = path->subject();
    if (overlaid_.insert(subject).second) {
      CopySubject(subject, view_->authored(), authored_);
      CopySubject(subject, view_->effective(), effective_);
    }
    // The server is the judge of an edit. One that looks wrong here is only left unshown.
    Problems problems;
    v1::Scene changed;
    CopySubject(subject, effective_, changed);
    ApplyChange(*path, change, library, changed, problems);
    if (!problems.empty()) continue;
    ResolveSubject(subject, changed, library, effective_);
    if (!edit.transient()) ApplyChange(*path, change, library, authored_, problems);
  }
}

}  // namespace squall
