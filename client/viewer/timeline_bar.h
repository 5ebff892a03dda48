#pragma once

#include <optional>

#include "client/viewer/timeline_track.h"
#include "client/viewer/view/viewport.h"
#include "client/viewer/workspace.h"

namespace squall::ui {

// The controls of time, along the bottom of both programs.
class TimelineBar {
 public:
  // Both must outlive it.
  TimelineBar(Workspace& workspace, Viewport& viewport)
      : workspace_(workspace), viewport_(viewport) {}

  static float Height();
  void Draw(const Rect& area);
  // Its shortcuts and its questions, which work even while the bar is hidden.
  void Attend();

  // Loops the last few seconds, or ends the loop.
  void ToggleLoop();
  // Goes back to the live stage, asking first if that would lose what-if changes.
  void LeaveReview();

 private:
  void TogglePlay();
  void Step(int ticks);
  void SeekTo(uint64_t tick);
  void JumpToMark(bool forward);
  void BeginMark();

  void DrawTransport();
  void DrawSpeed();
  void DrawMarkMenu();
  void DrawStageButtons();
  void DrawMarkDialog();
  void DrawLeaveDialog();

  Workspace& workspace_;
  Viewport& viewport_;
  TimelineTrack track_;
  std::optional<v1::Mark> new_mark_;
  bool focus_note_ = false;
  bool asking_to_leave_ = false;
  float right_width_ = 0;
};

}  // namespace squall::ui
