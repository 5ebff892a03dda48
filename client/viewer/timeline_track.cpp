#include "client/viewer/timeline_track.h"

#include <algorithm>
#include <array>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"

namespace squall::ui {
namespace {

constexpr double kShortestLiveSpanSeconds = 10;
constexpr double kShortestSpanTicks = 20;
constexpr std::array kRulerSteps = {0.1,  0.2,  0.5,   1.0,   2.0,   5.0,    10.0,  15.0,
                                    30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0};

float LoopStripHeight() { return Px(9); }

auto FirstEditFrom(const Link& link, double tick) {
  return std::ranges::partition_point(
      link.history(), [tick](const v1::HistoryEdit& edit) { return edit.tick() < tick; });
}

void Seek(uint64_t tick, Workspace& workspace) {
  v1::ControlRequest request;
  request.set_seek(tick);
  request.set_paused(true);
  workspace.Control(request);
}

}  // namespace

uint64_t LastTickOf(const v1::StageStatus& status) {
  return std::max({status.end_tick(), status.tick(), status.first_tick()});
}

bool IsLooping(const v1::StageStatus& status) {
  return status.loop().last() > status.loop().first();
}

void GoToMark(const v1::Mark& mark, Workspace& workspace, CameraRig& rig) {
  Seek(mark.tick(), workspace);
  if (mark.has_camera()) rig.Place(render::CameraFrom(mark.camera()));
}

void PlayLoop(uint64_t first, uint64_t last, Workspace& workspace) {
  v1::ControlRequest request;
  request.mutable_loop()->set_first(first);
  request.mutable_loop()->set_last(last);
  request.set_seek(first);
  request.set_paused(false);
  workspace.Control(request);
}

void TimelineTrack::Draw(const Rect& area, Workspace& workspace, CameraRig& rig) {
  if (area.width() < Px(40)) return;
  const Link& link = workspace.shown();
  const v1::StageStatus& status = link.status();
  area_ = area;
  ImGui::SetCursorScreenPos(area.min);
  ImGui::InvisibleButton("track", area.size());
  NameItem("timeline.track");
  if (drag_ == Drag::kNone) FitSpan(status);
  if (ImGui::IsItemHovered() && ImGui::GetIO().MouseWheel != 0) Zoom(status);
  Interact(workspace, rig);

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(area.min, area.max, color::kBackdrop, Px(4));
  list.PushClipRect(area.min, area.max, true);
  DrawRuler(status);
  DrawLoop(status);
  DrawEdits(link);
  DrawPlayhead(status);
  DrawMarks(link);
  list.PopClipRect();
  if (TipIsDue()) ShowTipUnderMouse(link);
}

void TimelineTrack::FitSpan(const v1::StageStatus& status) {
  Span all{1.0 * status.first_tick(), 1.0 * LastTickOf(status)};
  const double shortest =
      status.playback() ? kShortestSpanTicks : kShortestLiveSpanSeconds * status.tick_rate();
  all.last = std::max(all.last, all.first + std::max(shortest, 1.0));
  // A new loop in a long session would be too narrow to work with.
  const double loop_ticks = 1.0 * status.loop().last() - status.loop().first();
  if (std::exchange(was_looping_, IsLooping(status)) != IsLooping(status)) {
    zoomed_ = IsLooping(status) && loop_ticks * 6 < all.last - all.first;
    span_ = {status.loop().first() - loop_ticks, status.loop().last() + loop_ticks};
  }
  const double length = span_.last - span_.first;
  zoomed_ = zoomed_ && length < all.last - all.first;
  if (!zoomed_) {
    span_ = all;
    return;
  }
  // It keeps the playhead in sight.
  const double tick = status.tick();
  const double first = status.paused() ? span_.first : std::clamp(span_.first, tick - length, tick);
  span_.first = std::clamp(first, all.first, all.last - length);
  span_.last = span_.first + length;
}

void TimelineTrack::Zoom(const v1::StageStatus& status) {
  const double pivot = TickAt(ImGui::GetMousePos().x);
  const double factor = std::max(std::pow(0.75, ImGui::GetIO().MouseWheel),
                                 kShortestSpanTicks / (span_.last - span_.first));
  span_ = {pivot + (span_.first - pivot) * factor, pivot + (span_.last - pivot) * factor};
  zoomed_ = true;
  FitSpan(status);
}

float TimelineTrack::XOf(double tick) const {
  const double share = std::clamp((tick - span_.first) / (span_.last - span_.first), -1.0, 2.0);
  return std::round(area_.min.x + Px(8) + share * (area_.width() - Px(16)));
}

double TimelineTrack::TickAt(float x) const {
  return span_.first +
         (x - area_.min.x - Px(8)) / (area_.width() - Px(16)) * (span_.last - span_.first);
}

void TimelineTrack::Interact(Workspace& workspace, CameraRig& rig) {
  const v1::StageStatus& status = workspace.shown().status();
  const ImVec2 mouse = ImGui::GetMousePos();
  const auto tick = static_cast<uint64_t>(
      std::clamp<double>(std::round(TickAt(mouse.x)), status.first_tick(), LastTickOf(status)));
  const bool moved = std::exchange(pointed_, tick) != tick || ImGui::IsItemActivated();
  if (ImGui::IsItemActivated()) {
    const bool loops = ImGui::GetIO().KeyShift || mouse.y < area_.min.y + LoopStripHeight();
    drag_ = loops ? Drag::kLoop : Drag::kScrub;
    anchor_ = tick;
    const auto grabs = [&](uint64_t end) { return std::abs(XOf(end) - mouse.x) < Px(7); };
    if (IsLooping(status) && grabs(status.loop().first())) anchor_ = status.loop().last();
    if (IsLooping(status) && grabs(status.loop().last())) anchor_ = status.loop().first();
    if (const v1::Mark* mark = MarkUnderMouse(workspace.shown()); mark != nullptr && !loops) {
      GoToMark(*mark, workspace, rig);
      drag_ = Drag::kNone;
    }
  }
  if (drag_ == Drag::kScrub && moved) Seek(tick, workspace);
  if (ImGui::IsItemActive()) return;
  if (drag_ == Drag::kLoop && std::abs(XOf(anchor_) - XOf(tick)) > Px(3)) {
    PlayLoop(std::min(anchor_, tick), std::max(anchor_, tick), workspace);
  }
  drag_ = Drag::kNone;
}

const v1::Mark* TimelineTrack::MarkUnderMouse(const Link& link) const {
  for (const v1::Mark& mark : link.marks()) {
    const ImVec2 center(XOf(mark.tick()), area_.max.y - Px(8));
    if (Length(ImGui::GetMousePos() - center) < Px(7)) return &mark;
  }
  return nullptr;
}

void TimelineTrack::DrawRuler(const v1::StageStatus& status) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float top = area_.min.y + LoopStripHeight();
  list.AddRectFilled({XOf(status.first_tick()), top}, {XOf(LastTickOf(status)), area_.max.y},
                     Faded(color::kField, 0.7F));
  const double rate = std::max(status.tick_rate(), 1U);
  const double least_step = (span_.last - span_.first) / rate * Px(72) / area_.width();
  const auto fitting = std::ranges::lower_bound(kRulerSteps, least_step);
  const double seconds =
      fitting != kRulerSteps.end() ? *fitting : std::ceil(least_step / 3600) * 3600;
  const double step = seconds * rate;
  for (auto i = static_cast<int64_t>(span_.first / step); i * step <= span_.last; ++i) {
    const float x = XOf(i * step);
    list.AddRectFilled({x, top}, {x + 1, area_.max.y}, color::kLine);
    const std::string text =
        FormatTick(std::ceil(i * step - 1e-6), status.tick_rate(), seconds < 1 ? 1 : 0);
    const Rect box{{x + Px(4), top}, {area_.max.x, top + Px(16)}};
    if (TextWidth(text, Font::kSmall) > box.width()) continue;
    DrawTextIn(box, text, color::kFaint, 0, Font::kSmall);
  }
}

void TimelineTrack::DrawLoop(const v1::StageStatus& status) const {
  if (drag_ != Drag::kLoop && !IsLooping(status)) return;
  const bool dragged = drag_ == Drag::kLoop;
  const float left = XOf(dragged ? std::min(anchor_, pointed_) : status.loop().first());
  const float right = XOf(dragged ? std::max(anchor_, pointed_) : status.loop().last());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({left, area_.min.y}, {right, area_.max.y}, Faded(color::kAccent, 0.14F));
  list.AddRectFilled({left, area_.min.y + Px(2)}, {right, area_.min.y + LoopStripHeight() - Px(1)},
                     color::kAccent, Px(2));
}

void TimelineTrack::DrawEdits(const Link& link) const {
  // One stroke for each column of pixels that has any, however many edits there are.
  for (auto edit = FirstEditFrom(link, span_.first);
       edit != link.history().end() && edit->tick() <= span_.last;) {
    const float x = XOf(edit->tick());
    ImGui::GetWindowDrawList()->AddRectFilled({x, area_.max.y - Px(9)}, {x + Px(1), area_.max.y},
                                              color::kGood);
    edit = std::max(edit + 1, FirstEditFrom(link, TickAt(x + 1)));
  }
}

void TimelineTrack::DrawMarks(const Link& link) const {
  const v1::Mark* const pointed = ImGui::IsItemHovered() ? MarkUnderMouse(link) : nullptr;
  for (const v1::Mark& mark : link.marks()) {
    const ImVec2 center(XOf(mark.tick()) + 0.5F, area_.max.y - Px(8));
    ImGui::GetWindowDrawList()->AddNgonFilled(center, Px(&mark == pointed ? 8 : 6), color::kMark,
                                              4);
    NameRect("timeline.mark." + mark.note(), Rect::Around(center, Px(5)));
  }
}

void TimelineTrack::DrawPlayhead(const v1::StageStatus& status) const {
  const float x = XOf(drag_ == Drag::kScrub ? pointed_ : status.tick());
  const float top = area_.min.y;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({x - Px(1), top}, {x + Px(1), area_.max.y}, color::kText);
  list.AddTriangleFilled({x - Px(5), top}, {x + Px(5), top}, {x, top + Px(7)}, color::kText);
}

void TimelineTrack::ShowTipUnderMouse(const Link& link) const {
  const uint32_t rate = link.status().tick_rate();
  const ImVec2 mouse = ImGui::GetMousePos();
  const auto edit = FirstEditFrom(link, TickAt(mouse.x - Px(3)));
  if (const v1::Mark* mark = MarkUnderMouse(link)) {
    ShowTip(
        fmt::format("{}  {}\n{}", FormatTick(mark->tick(), rate), mark->author(), mark->note()));
  } else if (edit != link.history().end() && XOf(edit->tick()) < mouse.x + Px(3)) {
    ShowTip(fmt::format("{}  {}\n{}", FormatTick(edit->tick(), rate), edit->author(),
                        DescribeEdit(edit->edit())));
  } else if (mouse.y < area_.min.y + LoopStripHeight()) {
    ShowTip("Drag to loop a range.");
  } else {
    ShowTip("Drag to scrub, or with Shift to loop a range. The wheel zooms.");
  }
}

}  // namespace squall::ui
