#include "editor/panels/cost_panel.h"

#include <algorithm>

#include "client/viewer/ui/theme.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/base/text.h"

namespace squall::ui {
namespace {

// With a bar behind it that is `share` of the column long.
void DrawCostLine(std::string_view caption, std::string_view figure, double share = 0) {
  ImGui::Dummy({ImGui::GetContentRegionAvail().x, Px(14)});
  Rect line = ItemRect();
  const Rect bar = Rect(line).CutLeft(line.width() * std::clamp<float>(share, 0, 1));
  if (bar.width() >= 1)
    ImGui::GetWindowDrawList()->AddRectFilled(bar.min, bar.max, color::kChosen, Px(2));
  DrawTextIn(line.CutRight(TextWidth(figure, Font::kSmall) + Px(4)), figure, color::kText, 1,
             Font::kSmall);
  DrawTextIn(line, caption, color::kMuted, 0, Font::kSmall);
}

void DrawTime(std::string_view name, double microseconds, double of) {
  DrawCostLine(Caption(name), fmt::format("{:.2f} ms", microseconds / 1000),
               microseconds / std::max(of, 1.0));
}

void DrawServerCosts(const Link& link) {
  Heading(fmt::format("Tick, on {}", link.status().backend()));
  const auto stage =
      std::ranges::find(link.stages(), link.status().stage(), &v1::StageStatus::stage);
  if (stage == link.stages().end()) return;
  const v1::TickCosts& costs = stage->costs();
  for (const v1::TickCosts::System& system : costs.systems())
    DrawTime(system.name(), system.mean(), costs.median());
  DrawCostLine("Longest", fmt::format("{:.2f} ms", costs.most() / 1000));
  DrawCostLine("Late ticks", std::to_string(costs.overruns()));
}

void DrawPictureCosts(const Screen& screen) {
  Heading("Picture");
  for (const gpu::Timing& pass : screen.stats.passes)
    DrawTime(pass.name, pass.microseconds, screen.frame_seconds * 1e6);
  const render::RenderStats::Grass& grass = screen.stats.grass;
  if (grass.candidates == 0) return;
  DrawCostLine("Possible blades", std::to_string(grass.candidates));
  DrawCostLine("In view", std::to_string(grass.placed));
  DrawCostLine("Drawn", std::to_string(grass.drawn));
  NameText("blades", std::to_string(grass.drawn));
}

void DrawLinkCosts(const v1::Pace& pace) {
  Heading("Link");
  DrawCostLine("Round trip", fmt::format("{:.1f} ms", pace.round_trip_seconds() * 1000));
  DrawCostLine("Frames", fmt::format("{:.0f}/s", pace.frames_per_second()));
  DrawCostLine("Bandwidth", FormatBytes(static_cast<uint64_t>(pace.bytes_per_second())) + "/s");
}

}  // namespace

void DrawCostPanel(const Rect& area, Document& document, const Screen& screen) {
  ImGui::SetCursorScreenPos(area.min);
  ImGui::BeginChild("costs", area.size());
  if (ImGui::BeginTable("columns", 3, ImGuiTableFlags_BordersInnerV)) {
    ImGui::TableNextColumn();
    DrawServerCosts(document.link());
    ImGui::TableNextColumn();
    DrawPictureCosts(screen);
    ImGui::TableNextColumn();
    DrawLinkCosts(document.link().pace());
    ImGui::EndTable();
  }
  ImGui::EndChild();
}

}  // namespace squall::ui
