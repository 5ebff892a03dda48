#include "server/service/stage_view.h"

namespace squall {

v1::SceneView StageView::SceneHead() const {
  v1::SceneView view;
  view.set_revision(revision);
  view.set_name(scene_name);
  if (overrides != nullptr) *view.mutable_overrides() = overrides->changes();
  if (skipped != nullptr) {
    for (const auto& [number, reason] : *skipped) view.add_skipped(reason);
  }
  return view;
}

v1::SceneView StageView::Scene() const {
  v1::SceneView view = SceneHead();
  *view.mutable_authored() = world.scene().authored();
  *view.mutable_effective() = world.scene().effective();
  *view.mutable_library() = world.scene().library();
  return view;
}

}  // namespace squall
