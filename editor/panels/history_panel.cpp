#include "editor/panels/history_panel.h"

#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"

namespace squall::ui {
namespace {

// Newest first, and only those that can be seen.
void DrawNewestFirst(const char* name, float height, size_t count,
                     absl::FunctionRef<void(size_t)> draw) {
  ImGui::BeginChild(name, {0, height});
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count), ImGui::GetFrameHeight());
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) draw(count - 1 - i);
  }
  ImGui::EndChild();
}

}  // namespace

void DrawHistoryPanel(Document& document) {
  EditStack& edits = document.edits();
  Label("Your steps", color::kMuted, Font::kBold);
  const float half = ImGui::GetContentRegionAvail().y / 2 - Px(20);
  DrawNewestFirst("steps", half, edits.steps().size() + 1, [&](size_t done) {
    const std::string label = done == 0 ? "As it was" : edits.steps()[done - 1].label;
    if (Row(fmt::format("history.step.{}", done),
            {.text = label,
             .on = done == edits.done(),
             .tint = done > edits.done() ? color::kFaint : color::kText})) {
      edits.GoTo(done);
    }
    Tip(label);
  });

  const Link& link = document.link();
  ImGui::Separator();
  Label("Everyone's edits", color::kMuted, Font::kBold);
  DrawNewestFirst("edits", 0, link.history().size(), [&](size_t index) {
    const v1::HistoryEdit& edit = link.history()[index];
    const std::string time = FormatTick(edit.tick(), link.status().tick_rate(), 0);
    const std::string text = DescribeEdit(edit.edit());
    if (Row(fmt::format("history.edit.{}", index),
            {.text = fmt::format("{}  {}", time, text), .font = Font::kSmall})) {
      v1::ControlRequest request;
      request.set_seek(edit.tick());
      document.workspace().Control(request);
    }
    if (TipIsDue())
      ShowTip(
          fmt::format("{}, at {}\n{}\nClick to review that moment.", edit.author(), time, text));
  });
}

}  // namespace squall::ui
