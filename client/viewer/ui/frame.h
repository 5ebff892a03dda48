// What the interface tells the window about the frame that it is building. Main thread only.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "client/viewer/ui/geometry.h"

namespace squall::ui {

// Follows ImGui::NewFrame. With `mapped`, the frame keeps a map of its controls.
void BeginInterfaceFrame(bool mapped);

// Windows draw only when something has changed. This asks for a frame although nothing has.
void RedrawAfter(double seconds);
std::optional<double> RequestedRedraw();

// Keeps input from the next few frames, while a text field appears and takes the keyboard.
void HoldInput();
bool InputIsHeld();

// The same number for as long as the left button is held, and never 0.
uint64_t DragGesture();

// Names a place on the screen, so that a test or a script can aim a real mouse at it.
void NameRect(std::string_view name, const Rect& rect);
// The same for the last item, if it can be seen.
void NameItem(std::string_view name);
// Puts what the window shows, such as a notice, where a test can read it.
void NameText(std::string_view name, std::string_view text);

// A line for each: the name, a tab, and then the text or "left top right bottom".
const std::string& ControlMap();

}  // namespace squall::ui
