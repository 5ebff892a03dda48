#include "client/viewer/ui/frame.h"

#include <fmt/core.h>

#include <algorithm>

namespace squall::ui {
namespace {

constexpr int kFramesToTakeKeyboard = 3;

struct FrameNotes {
  bool mapped = false;
  std::string map;
  std::optional<double> redraw_after;
  uint64_t presses = 1;
  int held_frames = 0;
};

FrameNotes frame_notes;

}  // namespace

void BeginInterfaceFrame(bool mapped) {
  frame_notes.mapped = mapped;
  frame_notes.map.clear();
  frame_notes.redraw_after.reset();
  frame_notes.held_frames = std::max(frame_notes.held_frames - 1, 0);
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) ++frame_notes.presses;
  if (ImGui::IsMousePosValid()) NameRect("mouse", Rect::Around(ImGui::GetMousePos(), 0));
}

void RedrawAfter(double seconds) {
  frame_notes.redraw_after = std::min(seconds, frame_notes.redraw_after.value_or(seconds));
}

std::optional<double> RequestedRedraw() { return frame_notes.redraw_after; }

void HoldInput() { frame_notes.held_frames = kFramesToTakeKeyboard; }

bool InputIsHeld() { return frame_notes.held_frames > 0; }

uint64_t DragGesture() { return frame_notes.presses; }

void NameRect(std::string_view name, const Rect& rect) {
  if (!frame_notes.mapped) return;
  NameText(name, fmt::format("{:.0f} {:.0f} {:.0f} {:.0f}", rect.min.x, rect.min.y, rect.max.x,
                             rect.max.y));
}

void NameItem(std::string_view name) {
  if (frame_notes.mapped && ImGui::IsItemVisible()) NameRect(name, ItemRect());
}

void NameText(std::string_view name, std::string_view text) {
  if (!frame_notes.mapped) return;
  std::string line = fmt::format("{}\t{}", name, text);
  std::replace(line.begin(), line.end(), '\n', ' ');
  frame_notes.map += line + '\n';
}

const std::string& ControlMap() { return frame_notes.map; }

}  // namespace squall::ui
