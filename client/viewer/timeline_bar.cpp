#include "client/viewer/timeline_bar.h"

#include <algorithm>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/path.h"

namespace squall::ui {
namespace {

constexpr uint64_t kLoopSeconds = 4;

uint64_t LoopStartBefore(uint64_t tick, const v1::StageStatus& status) {
  return tick - std::min(kLoopSeconds * status.tick_rate(), tick - status.first_tick());
}

// A what-if applies at the loop's first tick, and can only change what is there by then. So the
// loop leaves out the time before something was added, such as an axe for its first throw.
uint64_t AfterLastAddition(uint64_t first, const Link& link) {
  const uint64_t shortest_loop = link.status().tick_rate() / 2;
  const auto adds = [](const v1::Change& change) {
    const absl::StatusOr<Path> path = ParsePath(change.path());
    return change.has_set() && path.ok() && path->IsEntity();
  };
  for (auto it = link.history().rbegin(); it != link.history().rend() && it->tick() > first; ++it) {
    if (it->tick() + shortest_loop <= link.status().tick() && !it->edit().transient() &&
        std::ranges::any_of(it->edit().changes(), adds)) {
      return it->tick();
    }
  }
  return first;
}

}  // namespace

float TimelineBar::Height() { return Px(52); }

void TimelineBar::Draw(const Rect& area) {
  BeginPanel("timeline", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  const float row = std::round(area.center().y - ImGui::GetFrameHeight() / 2);
  ImGui::SetCursorScreenPos({area.min.x + Px(10), row});
  DrawTransport();

  Rect rest = area.Inset(Px(7));
  rest.min.x = ImGui::GetItemRectMax().x + Px(10);
  const v1::StageStatus& status = workspace_.shown().status();
  Rect clock = rest.CutLeft(Px(84));
  DrawTextIn(clock.CutTop(Px(21)), FormatTick(status.tick(), status.tick_rate()), color::kText, 0,
             Font::kBold);
  DrawTextIn(clock, fmt::format("tick {}", status.tick()), color::kFaint, 0, Font::kSmall);
  NameText("tick", std::to_string(status.tick()));
  NameText("timeline.edits", std::to_string(workspace_.shown().history().size()));

  const Rect right = rest.CutRight(right_width_ + Px(3));
  rest.CutRight(Px(10));
  track_.Draw(rest, workspace_, viewport_.rig());

  ImGui::SetCursorScreenPos({right.min.x, row});
  DrawSpeed();
  ImGui::SameLine();
  DrawMarkMenu();
  DrawStageButtons();
  const float width = ImGui::GetItemRectMax().x - right.min.x;
  if (std::exchange(right_width_, width) != width) RedrawAfter(0);
  ImGui::End();
}

void TimelineBar::DrawTransport() {
  const v1::StageStatus& status = workspace_.shown().status();
  const bool has_past = status.playback() || !status.recording().empty();
  const auto button = [](std::string_view name, ButtonLook look) {
    look.flat = !look.on;
    const bool clicked = Button(name, look);
    ImGui::SameLine(0, Px(2));
    return clicked;
  };
  if (button("timeline.start",
             {.icon = Icon::kToStart, .tip = "To the start (Home)", .enabled = has_past})) {
    SeekTo(status.loop().first());
  }
  if (button("timeline.back", {.icon = Icon::kStepBack,
                               .tip = "Back a tick (Left; with Shift, a second)",
                               .enabled = has_past})) {
    Step(-1);
  }
  if (button("timeline.play", {.icon = status.paused() ? Icon::kPlay : Icon::kPause,
                               .tip = "Play or pause, for all who watch (Space)",
                               .on = status.paused(),
                               .width = Px(38)})) {
    TogglePlay();
  }
  if (button("timeline.forward",
             {.icon = Icon::kStepForward, .tip = "Forward a tick (Right; with Shift, a second)"})) {
    Step(1);
  }
  if (Button("timeline.loop", {.icon = Icon::kLoop,
                               .tip = "Loop the last four seconds, or end the loop (L)",
                               .on = IsLooping(status),
                               .flat = true,
                               .enabled = has_past})) {
    ToggleLoop();
  }
}

void TimelineBar::DrawSpeed() {
  const double speed = workspace_.shown().status().speed();
  const bool open = BeginPicker("timeline.speed", ShortNumber(speed, 3) + "×", Px(66));
  if (!open) return Tip("Speed of play");
  for (const double choice : {0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0}) {
    const std::string text = ShortNumber(choice);
    if (!MenuRow("timeline.speed." + text, {.text = text + "×", .on = choice == speed})) continue;
    v1::ControlRequest request;
    request.set_speed(choice);
    workspace_.Control(request);
  }
  ImGui::EndPopup();
}

void TimelineBar::DrawMarkMenu() {
  const Link& link = workspace_.shown();
  if (!BeginMenuButton("timeline.marks", {.text = "Marks", .icon = Icon::kMark})) return;
  int number = 0;
  for (const v1::Mark& mark : link.marks()) {
    const std::string detail =
        fmt::format("{}  {}", mark.author(), FormatTick(mark.tick(), link.status().tick_rate()));
    if (MenuRow(fmt::format("timeline.marks.{}", ++number),
                {.text = mark.note(), .icon = Icon::kMark, .detail = detail})) {
      GoToMark(mark, workspace_, viewport_.rig());
    }
  }
  if (number > 0) ImGui::Separator();
  if (MenuRow("timeline.marks.add",
              {.text = "Add a mark here", .icon = Icon::kPlus, .detail = "M"})) {
    BeginMark();
  }
  ImGui::EndPopup();
}

void TimelineBar::DrawStageButtons() {
  const v1::StageStatus& status = workspace_.shown().status();
  if (status.playback()) {
    ImGui::SameLine();
    if (Button("timeline.compare", {.text = "A | B",
                                    .tip = "The recording beside the what-if changes (B)",
                                    .on = workspace_.comparing()})) {
      workspace_.Compare(!workspace_.comparing());
    }
  }
  if (workspace_.comparing()) {
    ImGui::SameLine(0, Px(2));
    Comparison& comparison = viewport_.view().comparison;
    const bool wipes = comparison == Comparison::kWipe;
    if (Button("timeline.wipe",
               {.text = "Wipe", .tip = "One picture, split by a line", .on = wipes})) {
      comparison = wipes ? Comparison::kSideBySide : Comparison::kWipe;
    }
  }
  if (workspace_.reviewing()) {
    ImGui::SameLine();
    const bool live = !workspace_.main().status().playback();
    if (Button("timeline.live", {.text = live ? "Back to live" : "Leave", .tint = color::kGood})) {
      LeaveReview();
    }
  } else if (!status.playback()) {
    ImGui::SameLine();
    if (Button("timeline.review", {.text = "Review",
                                   .icon = Icon::kClock,
                                   .tip = "Play back the session so far. The live stage runs on.",
                                   .enabled = !status.recording().empty()})) {
      SeekTo(LoopStartBefore(status.tick(), status));
    }
  }
}

void TimelineBar::Attend() {
  const v1::StageStatus& status = workspace_.shown().status();
  const auto second = static_cast<int>(status.tick_rate());
  if (Pressed(' ')) TogglePlay();
  if (Pressed(key::kLeft, 0, true)) Step(-1);
  if (Pressed(key::kRight, 0, true)) Step(1);
  if (Pressed(key::kLeft, key::kShift, true)) Step(-second);
  if (Pressed(key::kRight, key::kShift, true)) Step(second);
  if (Pressed(key::kHome)) SeekTo(status.loop().first());
  if (Pressed(key::kEnd) && status.playback()) SeekTo(status.end_tick());
  if (Pressed(key::kPageUp)) JumpToMark(false);
  if (Pressed(key::kPageDown)) JumpToMark(true);
  if (Pressed('L')) ToggleLoop();
  if (Pressed('B') && status.playback()) workspace_.Compare(!workspace_.comparing());
  if (Pressed('M')) BeginMark();
  if (new_mark_) DrawMarkDialog();
  if (asking_to_leave_) DrawLeaveDialog();
}

void TimelineBar::TogglePlay() {
  const v1::StageStatus& status = workspace_.shown().status();
  v1::ControlRequest request;
  request.set_paused(!status.paused());
  if (status.playback() && status.paused() && status.tick() >= status.end_tick()) {
    request.set_seek(status.loop().first());
  }
  workspace_.Control(request);
}

void TimelineBar::Step(int ticks) {
  v1::ControlRequest request;
  request.set_step(ticks);
  workspace_.Control(request);
}

void TimelineBar::SeekTo(uint64_t tick) {
  v1::ControlRequest request;
  request.set_seek(tick);
  workspace_.Control(request);
}

void TimelineBar::ToggleLoop() {
  const v1::StageStatus& status = workspace_.shown().status();
  if (IsLooping(status)) {
    v1::ControlRequest request;
    request.mutable_loop();
    return workspace_.Control(request);
  }
  // Near the start of a playback, it takes in what follows as well.
  const uint64_t first = LoopStartBefore(status.tick(), status);
  PlayLoop(AfterLastAddition(first, workspace_.shown()),
           std::min(first + kLoopSeconds * status.tick_rate(), LastTickOf(status)), workspace_);
}

void TimelineBar::JumpToMark(bool forward) {
  const Link& link = workspace_.shown();
  const uint64_t now = link.status().tick();
  const v1::Mark* nearest = nullptr;
  for (const v1::Mark& mark : link.marks()) {
    if (forward ? mark.tick() > now && nearest == nullptr : mark.tick() < now) nearest = &mark;
  }
  if (nearest != nullptr) GoToMark(*nearest, workspace_, viewport_.rig());
}

void TimelineBar::BeginMark() {
  v1::Mark& mark = new_mark_.emplace();
  mark.set_tick(workspace_.shown().status().tick());
  *mark.mutable_camera() = ToCameraState(viewport_.rig().camera());
  focus_note_ = true;
}

void TimelineBar::DrawMarkDialog() {
  BeginDialog("Add a mark", Px(440));
  Paragraph(fmt::format("At {}, with this view. It is kept in the session.",
                        FormatTick(new_mark_->tick(), workspace_.shown().status().tick_rate())));
  if (!ImGui::IsWindowAppearing() && std::exchange(focus_note_, false)) FocusNextField();
  bool add = TextField("mark.note", *new_mark_->mutable_note(), "What should others look at?", -1);
  Label("");
  AlignRight(Px(166));
  const bool cancel = Button("mark.cancel", {.text = "Cancel", .width = Px(80)}) ||
                      ImGui::IsKeyPressed(key::kEscape);
  ImGui::SameLine();
  add |= Button("mark.add", {.text = "Add", .on = true, .width = Px(80)});
  if (add) workspace_.AddMark(*new_mark_);
  if (add || cancel) new_mark_.reset();
  EndDialog(add || cancel);
}

void TimelineBar::LeaveReview() {
  asking_to_leave_ =
      workspace_.owns_review() && !workspace_.shown().scene().view().overrides().empty();
  if (!asking_to_leave_) workspace_.EndReview();
}

void TimelineBar::DrawLeaveDialog() {
  BeginDialog("Leave the what-if changes behind?", Px(420));
  Paragraph("They are not on the live stage, and will be lost with this playback.");
  Label("");
  AlignRight(Px(166));
  const bool stay = Button("leave.cancel", {.text = "Stay", .on = true, .width = Px(80)}) ||
                    ImGui::IsKeyPressed(key::kEscape);
  ImGui::SameLine();
  const bool leave = Button("leave.discard", {.text = "Leave", .width = Px(80)});
  if (leave) workspace_.EndReview();
  asking_to_leave_ = !stay && !leave;
  EndDialog(!asking_to_leave_);
}

}  // namespace squall::ui
