#pragma once

#include <cstdint>

#include "client/viewer/ui/geometry.h"
#include "client/viewer/view/camera_rig.h"
#include "client/viewer/workspace.h"

namespace squall::ui {

// The last tick that a stage's session has.
uint64_t LastTickOf(const v1::StageStatus& status);
bool IsLooping(const v1::StageStatus& status);

// Pauses at the mark, and takes its camera if it has one.
void GoToMark(const v1::Mark& mark, Workspace& workspace, CameraRig& rig);
// Plays the range again and again, from its start.
void PlayLoop(uint64_t first, uint64_t last, Workspace& workspace);

// The ruler of the timeline, with its marks, edits, loop and playhead. Dragging scrubs; dragging
// its top strip, or with Shift, sets the loop; the wheel zooms.
class TimelineTrack {
 public:
  void Draw(const Rect& area, Workspace& workspace, CameraRig& rig);

 private:
  struct Span {
    double first = 0;
    double last = 1;
  };
  enum class Drag { kNone, kScrub, kLoop };

  void FitSpan(const v1::StageStatus& status);
  void Zoom(const v1::StageStatus& status);
  float XOf(double tick) const;
  double TickAt(float x) const;
  void Interact(Workspace& workspace, CameraRig& rig);
  const v1::Mark* MarkUnderMouse(const Link& link) const;

  void DrawRuler(const v1::StageStatus& status) const;
  void DrawLoop(const v1::StageStatus& status) const;
  void DrawEdits(const Link& link) const;
  void DrawMarks(const Link& link) const;
  void DrawPlayhead(const v1::StageStatus& status) const;
  void ShowTipUnderMouse(const Link& link) const;

  Rect area_;
  Span span_;  // The ticks at its two ends.
  bool zoomed_ = false;
  bool was_looping_ = false;
  Drag drag_ = Drag::kNone;
  uint64_t anchor_ = 0;   // The end of a loop that stays while the other is dragged.
  uint64_t pointed_ = 0;  // The tick under the mouse, during a drag.
};

}  // namespace squall::ui
