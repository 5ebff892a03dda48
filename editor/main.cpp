#include "client/viewer/launch.h"
#include "editor/editor.h"

int main(int argc, char** argv) {
  using squall::ui::Shell;
  return squall::ui::Launch(
      argc, argv, {.name = "squall-editor", .purpose = "Tunes a Squall scene live.", .edits = true},
      [](Shell& shell, const std::vector<std::string>&) {
        return std::make_unique<squall::ui::Editor>(shell);
      });
}
