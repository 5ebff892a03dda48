#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/viewer/kiosk.h"
#include "client/viewer/shell.h"

namespace squall::ui {

// squall-viewer: the view and the timeline, and little else.
class Viewer final : public Interface {
 public:
  // The shell must outlive it. With `kiosk`, it plays those sources and shows no controls.
  Viewer(Shell& shell, const std::vector<std::string>& kiosk);

  bool Poll() override;
  void Draw(Screen& screen) override;

 private:
  void DrawMenu(const Rect& area, Screen& screen);
  void DrawMarkNote(const Rect& area);
  void AskToOpen();

  Shell& shell_;
  std::optional<Kiosk> kiosk_;
  bool bare_ = false;
};

}  // namespace squall::ui
