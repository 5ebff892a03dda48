#include "client/viewer/launch.h"
#include "client/viewer/viewer.h"

int main(int argc, char** argv) {
  using squall::ui::Shell;
  return squall::ui::Launch(
      argc, argv,
      {.name = "squall-viewer", .purpose = "Watches a Squall server, scene or session."},
      [](Shell& shell, const std::vector<std::string>& kiosk) {
        return std::make_unique<squall::ui::Viewer>(shell, kiosk);
      });
}
