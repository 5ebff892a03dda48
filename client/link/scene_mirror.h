#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <set>

#include "common/scene/path.h"
#include "squall/v1/service.pb.h"

namespace squall {

// The server's scene, with this client's edits laid over it until they come back. That is what
// lets a dragged value follow the mouse on a slow link. Not thread-safe.
class SceneMirror {
 public:
  // As the server last sent it; empty before that.
  const v1::SceneView& view() const { return *view_; }
  const std::shared_ptr<const v1::SceneView>& shared_view() const { return view_; }

  // A scene that holds the subject as it will be once our edits have applied. It may hold no
  // other. The reference lasts until the mirror next changes.
  const v1::Scene& Authored(const Subject& subject) const;
  const v1::Scene& Effective(const Subject& subject) const;

  // A copy of the whole authored scene, likewise.
  v1::Scene CopyAuthored() const;

  // The view has every edit that was made.
  bool settled() const { return unconfirmed_.empty(); }

  // `restarted` says that its revision cannot be compared with earlier ones.
  void Receive(std::shared_ptr<const v1::SceneView> view, bool restarted);

  void Add(uint64_t id, v1::Edit edit);
  // The server has taken the edit, and views from `revision` on have it.
  void Accept(uint64_t id, uint64_t revision);
  // The edit was refused or superseded.
  void Drop(uint64_t id);

 private:
  struct Unconfirmed {
    uint64_t id = 0;
    v1::Edit edit;
    std::optional<uint64_t> revision;
  };

  void Rebuild();
  void Overlay(const v1::Edit& edit);

  std::shared_ptr<const v1::SceneView> view_ = std::make_shared<v1::SceneView>();
  std::deque<Unconfirmed> unconfirmed_;
  // Only the subjects that those edits touch, so the cost does not grow with the scene.
  std::set<Subject> overlaid_;
  v1::Scene authored_;
  v1::Scene effective_;
};

}  // namespace squall
