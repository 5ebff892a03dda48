#include "editor/workbench.h"

#include <algorithm>
#include <array>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "editor/panels/cost_panel.h"
#include "editor/panels/history_panel.h"
#include "editor/panels/what_if_panel.h"
#include "editor/panels/wind_bar.h"
#include "editor/tools/line_up.h"

namespace squall::ui {
namespace {

constexpr float kNarrowestLeft = 170;
constexpr float kNarrowestRight = 250;
constexpr float kLowestDrawer = 90;
constexpr float kRoomForCode = 260;
constexpr float kLargestPanel = 900;

// The gap between two panels. Dragging it along `growth` makes `size` larger.
void DrawSplitter(const char* name, const Rect& gap, ImVec2 growth, float least, float& size) {
  ImGui::PushStyleColor(ImGuiCol_WindowBg, color::kBackdrop);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
  BeginPanel(name, gap, ImGuiWindowFlags_NoScrollbar);
  ImGui::PopStyleVar(2);
  ImGui::PopStyleColor();
  ImGui::InvisibleButton("gap", {std::max(gap.width(), 1.0F), std::max(gap.height(), 1.0F)});
  NameItem(name);
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
    ImGui::SetMouseCursor(growth.x != 0 ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
    ImGui::GetWindowDrawList()->AddRectFilled(gap.min, gap.max, color::kChosen);
  }
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1)) {
    const float pixels = Dot(ImGui::GetMousePos() - gap.center(), growth);
    size = std::clamp(size + pixels * 100 / Px(100), least, kLargestPanel);
  }
  ImGui::End();
}

// `size` in pixels, held to a share of the room there is.
float Fitted(float& size, float room, float share) {
  if (ImGui::IsMouseDown(ImGuiMouseButton_Left))
    size = std::min(size, room * share * 100 / Px(100));
  return std::min(Px(size), std::round(room * share));
}

}  // namespace

Workbench::Workbench(Shell& shell) : document_(shell), inspector_(document_) {
  const Settings& settings = shell.settings();
  layout_.left = settings.Number("layout.left", layout_.left, kNarrowestLeft, kLargestPanel);
  layout_.right = settings.Number("layout.right", layout_.right, kNarrowestRight, kLargestPanel);
  layout_.drawer_height =
      settings.Number("layout.drawer_height", layout_.drawer_height, kLowestDrawer, kLargestPanel);
  layout_.drawer = static_cast<Drawer>(
      static_cast<int>(settings.Number("layout.drawer", 0, 0, static_cast<int>(Drawer::kCards))));
}

Workbench::~Workbench() {
  v1::EditRequest request;
  *request.mutable_edit() = EndOfLineUp(document_.workspace().main().scene().view().effective());
  request.mutable_edit()->set_transient(true);
  request.set_author(document_.workspace().author());
  if (document_.viewport().visiting() && !request.edit().changes().empty()) {
    // The link would drop it as it closes.
    document_.workspace().Call([request](Connection& connection) {
      connection.Edit(request).IgnoreError();
      return Worker::Reply();
    });
  }
  Settings& settings = document_.shell().settings();
  settings.Set("layout.left", NumberValue(layout_.left));
  settings.Set("layout.right", NumberValue(layout_.right));
  settings.Set("layout.drawer_height", NumberValue(layout_.drawer_height));
  settings.Set("layout.drawer", NumberValue(static_cast<int>(layout_.drawer)));
}

void Workbench::Poll() {
  document_.Poll();
  probe_plot_.Sample(document_.workspace());
}

void Workbench::BeginRename() {
  left_tab_ = 0;
  outliner_.BeginRename(document_);
}

void Workbench::FocusSearch() {
  left_tab_ = 0;
  outliner_.FocusSearch();
}

Rect Workbench::Draw(Rect area, Screen& screen) {
  const float gap = Px(4);
  const ImVec2 room = area.size();
  document_.shell().DrawBottomBars(area, screen);
  area.CutBottom(Px(1));
  DrawLeftPanel(area.CutLeft(Fitted(layout_.left, room.x, 0.28F)));
  DrawSplitter("split.left", area.CutLeft(gap), {1, 0}, kNarrowestLeft, layout_.left);
  DrawRightPanel(area.CutRight(Fitted(layout_.right, room.x, 0.38F)));
  DrawSplitter("split.right", area.CutRight(gap), {-1, 0}, kNarrowestRight, layout_.right);
  DrawWindBar(area.CutTop(WindBarHeight()), document_);
  const bool open = layout_.drawer != Drawer::kClosed;
  DrawDrawer(area.CutBottom(Px(30) + (open ? Fitted(layout_.drawer_height, room.y, 0.45F) : 0)),
             screen);
  if (open)
    DrawSplitter("split.drawer", area.CutBottom(gap), {0, -1}, kLowestDrawer,
                 layout_.drawer_height);
  document_.viewport().Draw(area, screen,
                            [this](const Pointer& pointer) { return UseTool(pointer); });
  if (!document_.viewport().visiting()) toolbox_.DrawButtons(area, document_);
  DrawLineUpBar(area, document_);
  return area;
}

bool Workbench::UseTool(const Pointer& pointer) {
  DrawLineUpLabels(pointer.lens, document_);
  if (!document_.viewport().visiting()) return toolbox_.Use(pointer, document_);
  bake_panel_.TagRoots(pointer, document_);
  return false;
}

void Workbench::DrawLeftPanel(const Rect& area) {
  constexpr std::array<std::string_view, 2> kTabs = {"Scene", "History"};
  BeginPanel("left", area, ImGuiWindowFlags_NoScrollbar);
  for (int i = 0; i < std::ssize(kTabs); ++i) {
    if (i > 0) ImGui::SameLine(0, Px(2));
    if (Tab(fmt::format("tab.{}", kTabs[i]), kTabs[i], left_tab_ == i)) left_tab_ = i;
  }
  left_tab_ == 0 ? outliner_.Draw(document_) : DrawHistoryPanel(document_);
  ImGui::End();
}

void Workbench::DrawRightPanel(Rect area) {
  if (const float height = WhatIfPanelHeight(document_, area.height() * 0.4F); height > 0) {
    DrawWhatIfPanel(area.CutBottom(height), document_);
  }
  BeginPanel("inspector", area, ImGuiWindowFlags_NoScrollbar);
  inspector_.Draw();
  ImGui::End();
}

void Workbench::DrawDrawer(const Rect& area, const Screen& screen) {
  constexpr std::array<std::pair<Drawer, std::string_view>, 7> kTabs = {
      {{Drawer::kProbes, "Probes"},
       {Drawer::kKeys, "Keys"},
       {Drawer::kCode, "Code"},
       {Drawer::kBake, "Bake"},
       {Drawer::kCards, "Cards"},
       {Drawer::kResponse, "Response"},
       {Drawer::kCosts, "Costs"}}};
  BeginPanel("drawer", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::SetCursorScreenPos(area.min + ImVec2(Px(8), Px(3)));
  const Drawer shown = layout_.drawer;
  for (const auto& [drawer, text] : kTabs) {
    if (Tab(fmt::format("tab.{}", text), text, shown == drawer)) {
      layout_.drawer = shown == drawer ? Drawer::kClosed : drawer;
      if (layout_.drawer == Drawer::kCode)
        layout_.drawer_height = std::max(layout_.drawer_height, kRoomForCode);
    }
    ImGui::SameLine(0, Px(2));
  }
  Rect inside = area.Inset(Px(8));
  inside.CutTop(Px(26));
  if (shown == Drawer::kProbes) probe_plot_.Draw(inside, document_);
  if (shown == Drawer::kKeys) curve_editor_.Draw(inside, document_);
  if (shown == Drawer::kCode) code_pane_.Draw(inside, document_);
  if (shown == Drawer::kBake) bake_panel_.Draw(inside, document_);
  if (shown == Drawer::kCards) cards_panel_.Draw(inside, document_, screen);
  if (shown == Drawer::kCosts) DrawCostPanel(inside, document_, screen);
  if (shown == Drawer::kResponse) response_panel_.Draw(inside, document_);
  ImGui::End();
}

}  // namespace squall::ui
