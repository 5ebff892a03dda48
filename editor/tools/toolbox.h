#pragma once

#include "editor/document/document.h"
#include "editor/tools/gizmo.h"
#include "editor/tools/pinner.h"
#include "editor/tools/play_tools.h"

namespace squall::ui {

// What the left button does in the view, and the buttons that choose it.
class Toolbox {
 public:
  enum class Tool { kSelect, kMove, kTurn, kSize, kPin, kThrow, kSwing, kStir, kWalk, kEffect };

  // In the top left corner of the view.
  void DrawButtons(const Rect& view_area, Document& document);
  // As a Viewport::Tool.
  bool Use(const Pointer& pointer, Document& document);

 private:
  Tool tool_ = Tool::kMove;
  bool snaps_ = false;
  Gizmo gizmo_;
  Pinner pinner_;
  Walker walker_;
  EffectCaster caster_;
};

}  // namespace squall::ui
