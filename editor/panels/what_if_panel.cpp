#include "editor/panels/what_if_panel.h"

#include <algorithm>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "common/scene/access.h"

namespace squall::ui {
namespace {

float OverrideHeight() { return Px(36); }

// "10 → 40". Without A, it starts from the live stage, which may have moved on since.
std::string DescribeOverride(const v1::Change& change, Workspace& workspace) {
  if (change.set().has_struct_value()) return "added";
  if (const absl::StatusOr<Path> path = ParsePath(change.path());
      path.ok() && path->Passes(v1::Param::DERIVED)) {
    return "follows from the others";
  }
  std::string after = change.has_set() ? FormatValue(change.set()) : "removed";
  const Link* const before = workspace.baseline() != nullptr ? workspace.baseline()
                             : workspace.reviewing()         ? &workspace.main()
                                                             : nullptr;
  if (before == nullptr) return after;
  const Value value = GetValue(before->scene().view().effective(), change.path()).value_or(Value());
  if (IsNull(value) || value.has_struct_value()) return after;
  return fmt::format("{}  →  {}", FormatValue(value), after);
}

// The server can only clear them all, so the rest are then made again.
void KeepOnly(Document& document, v1::Edit rest) {
  v1::ControlRequest request;
  request.set_clear_overrides(true);
  EditStack& edits = document.edits();
  document.link().Control(
      request, [&document, &edits, rest = std::move(rest)](const absl::Status& status) {
        document.notices().Report(status);
        if (!status.ok()) return;
        edits.Forget();
        if (rest.changes().empty()) return;
        edits.link().Edit(
            rest, 0, [&document](const absl::Status& made) { document.notices().Report(made); });
      });
}

void DrawOverride(Document& document, int index) {
  const auto& overrides = document.scene().view().overrides();
  const v1::Change& change = overrides[index];
  ImGui::Dummy({ImGui::GetContentRegionAvail().x - Px(26),
                OverrideHeight() - ImGui::GetStyle().ItemSpacing.y});
  Rect box = ItemRect();
  const std::string values = DescribeOverride(change, document.workspace());
  DrawTextIn(box.CutTop(Px(14)), change.path(), color::kMuted, 0, Font::kSmall);
  DrawTextIn(box, values, color::kText);
  NameText("whatif." + change.path(), values);
  ImGui::SameLine(0, 0);
  if (Button(
          fmt::format("whatif.drop.{}", index),
          {.icon = Icon::kClose, .tip = "Drop this change", .flat = true, .tint = color::kMuted})) {
    v1::Edit rest;
    *rest.mutable_changes() = overrides;
    rest.mutable_changes()->DeleteSubrange(index, 1);
    KeepOnly(document, rest);
  }
}

void DrawWhatIfButtons(Document& document) {
  const bool has_live = !document.workspace().main().status().playback();
  const float width = (ImGui::GetContentRegionAvail().x - Px(12)) / 3;
  if (Button("whatif.keep",
             {.text = "Keep B",
              .tip = has_live ? "Make these changes on the live stage, and go back to it"
                              : "Save the scene with these changes",
              .on = true,
              .width = width})) {
    has_live ? document.KeepWhatIf() : document.SaveShownAs();
  }
  ImGui::SameLine();
  if (BeginMenuButton("whatif.save", {.text = "Save…", .width = width})) {
    if (MenuRow("whatif.scene", {.text = "As a scene…"})) document.SaveShownAs();
    if (MenuRow("whatif.session", {.text = "Recorded as a new session…"}))
      document.shell().AskToSaveSession();
    ImGui::EndPopup();
  }
  ImGui::SameLine();
  if (Button("whatif.clear", {.text = "Drop all", .width = width})) KeepOnly(document, {});
}

}  // namespace

float WhatIfPanelHeight(Document& document, float most) {
  if (!document.link().status().playback()) return 0;
  const v1::SceneView& view = document.scene().view();
  if (view.overrides().empty()) return Px(96);
  return std::min(std::round(most),
                  Px(76) + OverrideHeight() * (view.overrides_size() + 2 * view.skipped_size()));
}

void DrawWhatIfPanel(const Rect& area, Document& document) {
  ImGui::PushStyleColor(ImGuiCol_WindowBg, IM_COL32(41, 37, 32, 255));
  BeginPanel("what if", area, ImGuiWindowFlags_NoScrollbar);
  ImGui::PopStyleColor();
  const v1::SceneView& view = document.scene().view();
  Label("What if", color::kWhatIf, Font::kBold);
  if (view.overrides().empty()) {
    Paragraph(
        "Change any value, and this moment plays again with it. The recording stays as it is.");
  } else {
    ImGui::BeginChild("overrides", {0, -ImGui::GetFrameHeightWithSpacing()});
    ImGuiListClipper clipper;
    clipper.Begin(view.overrides_size(), OverrideHeight());
    while (clipper.Step()) {
      for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) DrawOverride(document, i);
    }
    for (const std::string& skipped : view.skipped())
      Paragraph("Skipped: " + skipped, color::kWhatIf);
    ImGui::EndChild();
    DrawWhatIfButtons(document);
  }
  ImGui::End();
}

}  // namespace squall::ui
