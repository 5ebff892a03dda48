#pragma once

#include <span>
#include <string_view>

namespace squall::ui {

// With no keys, it is a heading.
struct Shortcut {
  std::string_view keys;
  std::string_view action;
};

// A dialog with the shortcuts that both programs have, and then `own`. Returns whether it stays.
bool DrawShortcutSheet(std::span<const Shortcut> own);

}  // namespace squall::ui
