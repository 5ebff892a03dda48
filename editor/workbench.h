#pragma once

#include "editor/document/document.h"
#include "editor/panels/bake_panel.h"
#include "editor/panels/cards_panel.h"
#include "editor/panels/code_pane.h"
#include "editor/panels/curve_editor.h"
#include "editor/panels/inspector.h"
#include "editor/panels/outliner.h"
#include "editor/panels/probe_plot.h"
#include "editor/panels/response_panel.h"
#include "editor/tools/toolbox.h"

namespace squall::ui {

// The panels around the view of one document, and how they are laid out.
class Workbench {
 public:
  // The shell must have a scope, which outlives this.
  explicit Workbench(Shell& shell);
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;
  // Remembers the layout, and ends a line-up that was begun here.
  ~Workbench();

  Document& document() { return document_; }

  void Poll();
  // Returns the part of `area` that the view has.
  Rect Draw(Rect area, Screen& screen);

  void BeginRename();
  void FocusSearch();
  void ResetLayout() { layout_ = {}; }

 private:
  enum class Drawer { kClosed, kProbes, kKeys, kBake, kResponse, kCosts, kCode, kCards };
  // Sizes are as at a scale of 1.
  struct Layout {
    float left = 224;
    float right = 320;
    float drawer_height = 160;
    Drawer drawer = Drawer::kClosed;
  };

  void DrawLeftPanel(const Rect& area);
  void DrawRightPanel(Rect area);
  void DrawDrawer(const Rect& area, const Screen& screen);
  bool UseTool(const Pointer& pointer);

  Document document_;
  Layout layout_;
  int left_tab_ = 0;
  Outliner outliner_;
  Inspector inspector_;
  ProbePlot probe_plot_;
  CurveEditor curve_editor_;
  BakePanel bake_panel_;
  CardsPanel cards_panel_;
  ResponsePanel response_panel_;
  CodePane code_pane_;
  Toolbox toolbox_;
};

}  // namespace squall::ui
