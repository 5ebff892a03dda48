#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "client/viewer/shell.h"
#include "editor/workbench.h"

namespace squall::ui {

// squall-editor: the menus, and a workbench while something is open.
class Editor final : public Interface {
 public:
  // The shell must outlive it.
  explicit Editor(Shell& shell) : shell_(shell) {}

  bool Poll() override;
  void Draw(Screen& screen) override;

  // Null while nothing is open.
  Document* document() { return workbench_ != nullptr ? &workbench_->document() : nullptr; }

 private:
  // A row of a menu, and its shortcut.
  struct Command {
    std::string_view menu;
    std::string_view name;
    std::string text;
    std::string_view keys;
    int key = 0;
    int modifiers = 0;
    bool enabled = true;
    std::function<void()> run;
    bool starts_group = false;
  };

  std::vector<Command> FileCommands();
  std::vector<Command> EditCommands();
  std::vector<Command> ViewCommands(Screen& screen);
  void DrawMenuBar(const Rect& area, const std::vector<Command>& commands);
  void TakeDropped(const std::vector<std::filesystem::path>& files);

  // Does it at once, or asks first if that would lose work.
  void Leave(std::function<void()> action);
  void OpenInstead(const std::string& source);
  void DrawUnsavedDialog();

  Shell& shell_;
  std::unique_ptr<Workbench> workbench_;
  std::function<void()> leaving_;
  bool quitting_ = false;
};

}  // namespace squall::ui
