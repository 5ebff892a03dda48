#pragma once

#include <memory>
#include <string>

#include "common/bend/rig.h"
#include "common/scene/transform.h"
#include "editor/document/document.h"

namespace squall::ui {

// What the baker made of the selected model, views of that, and ways to correct and export it.
class BakePanel {
 public:
  void Draw(const Rect& area, Document& document);
  // Over the scene, while a model is shown at rest: a click tags a vertex as a root, or takes
  // its tag away.
  void TagRoots(const Pointer& pointer, Document& document);

 private:
  // Null until the model and its bake have arrived.
  const Rig* RigOf(const v1::Model& settings, Document& document);
  void DrawActions(const std::string& model, const v1::Model& settings, Document& document);

  std::shared_ptr<const Rig> rig_;
  std::string rig_key_;
  Transform fit_;
};

}  // namespace squall::ui
