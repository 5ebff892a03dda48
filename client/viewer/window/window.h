// The window, and the loop that draws it. This is the only code that uses GLFW.
#pragma once

#include <optional>
#include <string>

#include "client/viewer/window/screen.h"
#include "common/base/status.h"

namespace squall::ui {

struct WindowSize {
  int width = 0;
  int height = 0;
};

struct WindowOptions {
  std::string title;
  std::optional<WindowSize> size;  // In pixels. Unset, it suits the screen.
  std::optional<float> scale;      // Of the interface. Unset, it is the screen's own.
  bool full_screen = false;
};

// Call it on the main thread before the rest. Fails with Unavailable.
absl::Status OpenDisplay();

// Makes the window poll its interface. Any thread may call it.
void WakeWindow();

// Shows the interface until it quits or the program is asked to stop, and returns the window's last
// size. It draws only after input, or when the interface asks. If $SQUALL_CONTROL_MAP names a file,
// it keeps the map of controls (ui/frame.h) there.
absl::StatusOr<WindowSize> RunWindow(const WindowOptions& options, Interface& interface);

}  // namespace squall::ui
