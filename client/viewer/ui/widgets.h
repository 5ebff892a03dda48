// The controls that both programs are made of. Dear ImGui reads "%" and "##" in its labels; these
// show their text as it is. A control's `name` is its id and its entry in the map of controls.
#pragma once

#include <imgui.h>

#include <span>
#include <string>
#include <string_view>

#include "client/viewer/ui/geometry.h"
#include "client/viewer/ui/icons.h"
#include "client/viewer/ui/theme.h"

namespace squall::ui {

float TextWidth(std::string_view text, Font font = Font::kBody);

void Text(std::string_view text, ImU32 tint = color::kText, Font font = Font::kBody);
// Level with the text of buttons and fields on the same line.
void Label(std::string_view text, ImU32 tint = color::kMuted, Font font = Font::kBody);
// Wraps at `width`, or else at the window's edge.
void Paragraph(std::string_view text, ImU32 tint = color::kMuted, float width = 0);
void Heading(std::string_view text);

// One line, cut short with an ellipsis if need be. `align` runs from 0 for left to 1 for right.
void DrawTextIn(const Rect& box, std::string_view text, ImU32 tint, float align = 0,
                Font font = Font::kBody);
// Small text on a dark plate, to be read over the scene. `pivot` is the part that is at `at`.
Rect DrawTag(ImVec2 at, std::string_view text, ImU32 tint, ImVec2 pivot = {0.5F, 0.5F});

// Whether the mouse has rested on the last item long enough for its tip.
bool TipIsDue();
void ShowTip(std::string_view text);
void Tip(std::string_view text);

struct ButtonLook {
  std::string_view text;
  Icon icon = Icon::kNone;
  std::string_view tip;
  bool on = false;    // Lit, as the chosen one of a set or the thing to do next.
  bool flat = false;  // No plate until the mouse is over it.
  bool enabled = true;
  ImU32 tint = color::kText;
  float width = 0;  // 0 fits the contents.
};
bool Button(std::string_view name, const ButtonLook& look);
float ButtonWidth(const ButtonLook& look);

// Buttons in a row, of which one is lit. Each is named NAME.WORD. Returns whether it changed.
bool Segments(std::string_view name, std::span<const std::string_view> words, int& chosen,
              float width = 0);

// The heading of one of several pages.
bool Tab(std::string_view name, std::string_view text, bool on);

bool Checkbox(std::string_view name, std::string_view text, bool& value);

struct RowLook {
  std::string_view text;
  Icon icon = Icon::kNone;
  std::string_view detail;  // Faint, at the right.
  bool on = false;
  bool enabled = true;
  ImU32 tint = color::kText;
  float indent = 0;
  Font font = Font::kBody;
};
// A line of a list, as wide as the window.
bool Row(std::string_view name, const RowLook& look);
// The same in a menu, which it closes.
bool MenuRow(std::string_view name, const RowLook& look);

// A button that opens a menu under it. If this returns true, fill the menu and call EndPopup.
bool BeginMenuButton(std::string_view name, const ButtonLook& look);
// The same, looking like a field that holds `text`.
bool BeginPicker(std::string_view name, std::string_view text, float width,
                 ImU32 tint = color::kText);

// Gives the keyboard to the next text field.
void FocusNextField();
// Returns true on Enter.
bool TextField(std::string_view name, std::string& text, const char* hint, float width);

// A fixed part of the window. Call ImGui::End afterwards.
void BeginPanel(const char* name, const Rect& area, ImGuiWindowFlags flags = 0);
// A plate over the scene that fits its contents. Call ImGui::End afterwards.
void BeginFloating(const char* name, ImVec2 at, ImVec2 pivot);
// A modal dialog in the middle of the window, open while this is called. Call EndDialog afterwards.
void BeginDialog(const char* title, float width);
void EndDialog(bool close);

// Carries on the line so that what follows, `width` wide, ends at the window's right edge.
void AlignRight(float width);

}  // namespace squall::ui
