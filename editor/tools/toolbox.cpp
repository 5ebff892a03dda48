#include "editor/tools/toolbox.h"

#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"
#include "editor/tools/picking.h"

namespace squall::ui {
namespace {

struct ToolButton {
  Toolbox::Tool tool;
  std::string_view name;
  Icon icon;
  int key;
  std::string_view tip;
  std::string_view hint;  // Shown while it is chosen.
};

using enum Toolbox::Tool;
constexpr ToolButton kToolButtons[] = {
    {kSelect, "tool.select", Icon::kSelect, 'Q', "Select (Q)"},
    {kMove, "tool.move", Icon::kMove, 'W', "Move (W)"},
    {kTurn, "tool.turn", Icon::kTurn, 'E', "Turn (E)"},
    {kSize, "tool.size", Icon::kSize, 'R', "Size (R)"},
    {kPin, "tool.pin", Icon::kPin, 'N', "Pin cloth (N)",
     "Select a cloth. Click a node to pin or free it."},
    {kThrow, "tool.throw", Icon::kThrow, 'T', "Throw an axe (T)",
     "Click to throw. L then loops the throw."},
    {kSwing, "tool.swing", Icon::kSwing, 'Y', "Swing a blade (Y)", "Click to swing."},
    {kStir, "tool.stir", Icon::kStir, 'U', "Stir the air (U)",
     "Drag to stir. The right button orbits."},
    {kWalk, "tool.walk", Icon::kActor, 'I', "Walk a figure (I)",
     "W, A, S and D walk. Shift runs. Esc ends."},
    {kEffect, "tool.effect", Icon::kEffect, 'O', "Spawn an effect (O)", "Click to spawn it."},
};

}  // namespace

void Toolbox::DrawButtons(const Rect& view_area, Document& document) {
  BeginFloating("tools", view_area.min + ImVec2(Px(10), Px(10)), {0, 0});
  if (Pressed(key::kEscape) && tool_ >= kPin) tool_ = kMove;
  for (const ToolButton& button : kToolButtons) {
    if (button.tool == kThrow) {
      if (Button("tool.snap",
                 {.icon = Icon::kSnap,
                  .tip = "Snap to half metres, 15° and quarters. Holding Ctrl does the opposite.",
                  .on = snaps_,
                  .flat = true})) {
        snaps_ = !snaps_;
      }
      ImGui::SameLine(0, Px(14));
    }
    const bool keyed = Pressed(button.key) && !(tool_ == kWalk && button.key == 'W');
    if (Button(
            button.name,
            {.icon = button.icon, .tip = button.tip, .on = tool_ == button.tool, .flat = true}) ||
        keyed) {
      tool_ = button.tool;
    }
    ImGui::SameLine(0, Px(2));
  }
  ImGui::End();
  if (tool_ == kEffect) caster_.DrawChoices(view_area, document);
}

bool Toolbox::Use(const Pointer& pointer, Document& document) {
  if (const std::string_view hint = kToolButtons[static_cast<int>(tool_)].hint; !hint.empty()) {
    DrawTag(pointer.lens.area.max - ImVec2(Px(10), Px(10)), hint, color::kWhatIf, {1, 1});
  }
  walker_.Use(tool_ == kWalk, document);
  if (tool_ == kStir) return UseStir(pointer, document);
  if (tool_ == kThrow) UseThrow(pointer, document);
  if (tool_ == kSwing) UseSwing(pointer, document);
  if (tool_ == kEffect) caster_.Use(pointer, document);
  if (tool_ == kPin) pinner_.Use(pointer, document);
  if (tool_ >= kPin) return false;

  const Gizmo::Mode mode = tool_ == kTurn   ? Gizmo::Mode::kTurn
                           : tool_ == kSize ? Gizmo::Mode::kSize
                                            : Gizmo::Mode::kMove;
  if (tool_ != kSelect && gizmo_.Use(mode, snaps_ != ImGui::GetIO().KeyCtrl, pointer, document))
    return true;
  if (pointer.clicked) SelectUnderMouse(pointer.lens, document);
  return false;
}

}  // namespace squall::ui
