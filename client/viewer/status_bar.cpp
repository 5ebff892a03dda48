#include "client/viewer/status_bar.h"

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/view/view_toolbar.h"
#include "client/viewer/wording.h"
#include "common/base/text.h"
#include "common/frame/particle_lists.h"

namespace squall::ui {
namespace {

std::pair<std::string_view, ImU32> StageBadge(const Link& link) {
  if (!link.health().ok()) return {"Offline", color::kBad};
  if (!link.status().playback()) return {"Live", color::kGood};
  if (link.scene().view().overrides().empty()) return {"Playback", color::kAccent};
  return {"What if", color::kWhatIf};
}

void DrawStageMenu(Workspace& workspace) {
  Label("Stages on this server", color::kFaint, Font::kSmall);
  bool is_main = true;
  for (const v1::StageStatus& stage : workspace.main().stages()) {
    const bool on = stage.stage() == workspace.shown().status().stage();
    // Leaving one's own playback closes it, so that takes the timeline's button.
    const RowLook look{.text = is_main ? "Main" : std::string_view(stage.stage()),
                       .icon = stage.playback() ? Icon::kClock : Icon::kWind,
                       .detail = stage.playback() ? "playback" : "live",
                       .on = on,
                       .enabled = on || !workspace.owns_review()};
    if (MenuRow("stage." + stage.stage(), look) && !on) {
      is_main ? workspace.EndReview() : workspace.Join(stage.stage());
    }
    is_main = false;
  }
}

std::string DescribeActivity(Workspace& workspace) {
  const Link& link = workspace.shown();
  if (link.missing_assets() > 0)
    return fmt::format("Fetching models: {} to go", link.missing_assets());
  if (workspace.busy()) return "Working…";
  const std::string& recording = link.status().recording();
  if (recording.empty()) return "Not recorded";
  return (link.status().playback() ? "Playing " : "Recording ") + recording;
}

void DrawCompany(Viewport& viewport) {
  const std::vector<v1::Person>& others = viewport.workspace().main().others();
  if (others.empty()) return;
  const std::string text = others.size() == 1 ? "With " + others.front().name()
                                              : fmt::format("With {} others", others.size());
  ButtonLook look{.text = text, .tip = "Who is here", .flat = true, .tint = color::kMark};
  look.width = std::min(ButtonWidth(look), Px(180));
  ImGui::SameLine(0, Px(2));
  NameText("company", text);
  if (!BeginMenuButton("people", look)) return;
  DrawPeopleRows(viewport);
  ImGui::EndPopup();
}

std::string DescribeStrain(const Link& link) {
  if (!link.health().ok()) return "";
  if (link.status().slowed()) return "The server cannot keep up, so time runs slowly";
  if (!link.pace().thinned()) return "";
  return fmt::format("The link is slow: {:.0f} frames a second{}", link.pace().frames_per_second(),
                     link.pace().coarsening() > 1 ? ", in less detail" : "");
}

// Empty while all are shown.
std::string DescribeParticleShare(const v1::Frame& frame) {
  const auto [alive, listed] = CountParticles(frame);
  if (listed >= alive) return "";
  return fmt::format("Showing {:.2g}% of {} particles",
                     std::min(100 * static_cast<double>(listed) / static_cast<double>(alive), 99.0),
                     alive);
}

std::string DescribeCosts(const Link& link, const Screen& screen) {
  std::string text = fmt::format(
      "Simulated on {} ({}).\nDrawn on {}: {} instances, {} triangles, at {:.0f}% resolution.\n",
      link.status().device(), link.status().backend(), screen.device, screen.stats.instances,
      screen.stats.triangles, 100 * screen.stats.quality.resolution);
  for (const gpu::Timing& pass : screen.stats.passes) {
    text += fmt::format("\n{}  {:.1f} ms", Caption(pass.name), pass.microseconds / 1000);
  }
  return text;
}

std::string DescribeTrouble(Workspace& workspace, const Screen& screen) {
  const Link& link = workspace.shown();
  if (!link.health().ok()) {
    std::string text = absl::IsUnavailable(link.health())
                           ? fmt::format("Lost the server at {}. Reconnecting…",
                                         workspace.source().connection().address())
                           : MessageOf(link.health());
    if (link.unsent_edits() > 0) text += "\nYour changes are kept, and will be sent.";
    return text;
  }
  if (!link.status().problem().empty()) return link.status().problem();
  if (!link.status().notice().empty()) return link.status().notice();
  if (!link.asset_problem().empty()) return "A model is missing: " + link.asset_problem();
  return screen.stats.problems.empty() ? "" : screen.stats.problems.front();
}

}  // namespace

float StatusBarHeight() { return ImGui::GetFrameHeight(); }

void DrawStatusBar(const Rect& area, Viewport& viewport, const Screen& screen) {
  Workspace& workspace = viewport.workspace();
  ImGui::PushStyleColor(ImGuiCol_WindowBg, color::kBackdrop);
  BeginPanel("status", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleColor();
  const Link& link = workspace.shown();
  const auto [badge, tint] = StageBadge(link);
  NameText("stage", badge);
  ImGui::GetWindowDrawList()->AddCircleFilled({area.min.x + Px(16), area.center().y}, Px(4), tint);
  ImGui::SetCursorScreenPos({area.min.x + Px(21), area.min.y});
  if (BeginMenuButton("stages", {.text = badge,
                                 .tip = "Join another playback on this server",
                                 .flat = true,
                                 .tint = tint})) {
    DrawStageMenu(workspace);
    ImGui::EndPopup();
  }
  DrawCompany(viewport);
  Rect rest{{ImGui::GetItemRectMax().x + Px(6), area.min.y}, {area.max.x - Px(10), area.max.y}};

  const std::string& address = workspace.source().connection().address();
  NameText("address", address);
  const v1::Pace& pace = link.pace();
  const std::string costs = fmt::format(
      "{}    link {:.1f} ms, {}/s    frame {:.0f} ms", address, pace.round_trip_seconds() * 1000,
      FormatBytes(static_cast<uint64_t>(pace.bytes_per_second())), screen.frame_seconds * 1000);
  const Rect right = rest.CutRight(TextWidth(address, Font::kSmall) + Px(260));
  DrawTextIn(right, costs, color::kFaint, 1, Font::kSmall);
  ImGui::SetCursorScreenPos(right.min);
  ImGui::Dummy(right.size());
  if (TipIsDue()) ShowTip(DescribeCosts(link, screen));
  if (const std::string share = DescribeParticleShare(link.frame()); !share.empty()) {
    DrawTextIn(rest.CutRight(TextWidth(share, Font::kSmall) + Px(12)), share, color::kWhatIf, 1,
               Font::kSmall);
    NameText("particle_share", share);
  }
  const std::string strain = DescribeStrain(link);
  DrawTextIn(rest, strain.empty() ? DescribeActivity(workspace) : strain,
             strain.empty() ? color::kMuted : color::kWhatIf, 0, Font::kSmall);
  if (link.missing_assets() == 0 && !workspace.busy()) NameText("idle", "");
  ImGui::End();
}

void DrawTroubleBanner(const Rect& view_area, Workspace& workspace, const Screen& screen) {
  const std::string trouble = DescribeTrouble(workspace, screen);
  if (trouble.empty()) return;
  BeginFloating("trouble", {view_area.center().x, view_area.min.y + Px(56)}, {0.5F, 0});
  ImGui::Indent(Px(8));
  Paragraph(trouble, color::kBad, std::clamp(view_area.width() - Px(60), Px(100), Px(560)));
  ImGui::SameLine();
  ImGui::Dummy({Px(2), 0});
  NameText("trouble", trouble);
  ImGui::End();
}

}  // namespace squall::ui
