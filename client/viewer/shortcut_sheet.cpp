#include "client/viewer/shortcut_sheet.h"

#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {
namespace {

constexpr Shortcut kViewShortcuts[] = {
    {"", "View"},
    {"Drag", "Orbit (left or right button)"},
    {"Shift+drag", "Pan (or the middle button)"},
    {"Wheel", "Zoom"},
    {"Shift+F", "See everything"},
    {"Ctrl+1 to 9", "Bookmark the view"},
    {"1 to 9", "Go to a bookmark"},
    {"V", "Slices on or off"},
    {"P", "Let go test particles"},
    {"F11", "Full screen"},
    {"F12", "Screenshot"},
    {"Ctrl+O", "Open"},
    {"Ctrl+Q", "Quit"},
};

constexpr Shortcut kTimeShortcuts[] = {
    {"", "Time"},
    {"Space", "Play or pause"},
    {"Left, Right", "Step a tick"},
    {"Shift+those", "Step a second"},
    {"Home, End", "To the start or the end"},
    {"L", "Loop the last 4 seconds"},
    {"B", "Compare A and B"},
    {"M", "Add a mark"},
    {"Page Up", "The mark before"},
    {"Page Down", "The mark after"},
};

void DrawShortcutColumn(std::span<const Shortcut> shortcuts, float width) {
  ImGui::BeginGroup();
  for (const auto& [keys, action] : shortcuts) {
    ImGui::Dummy({width, Px(17)});
    Rect line = ItemRect();
    if (!keys.empty()) DrawTextIn(line.CutLeft(Px(92)), keys, color::kAccent);
    DrawTextIn(line, action, keys.empty() ? color::kText : color::kMuted, 0,
               keys.empty() ? Font::kBold : Font::kBody);
  }
  ImGui::EndGroup();
}

}  // namespace

bool DrawShortcutSheet(std::span<const Shortcut> own) {
  BeginDialog("Shortcuts", Px(880));
  const float width = ImGui::GetContentRegionAvail().x / 3 - Px(6);
  DrawShortcutColumn(kViewShortcuts, width);
  ImGui::SameLine();
  DrawShortcutColumn(kTimeShortcuts, width);
  ImGui::SameLine();
  DrawShortcutColumn(own, width);
  Label("");
  AlignRight(Px(80));
  const bool close = Button("shortcuts.close", {.text = "Close", .on = true, .width = Px(80)}) ||
                     ImGui::IsKeyPressed(key::kEscape);
  EndDialog(close);
  return !close;
}

}  // namespace squall::ui
