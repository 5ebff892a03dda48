#pragma once

#include "editor/document/document.h"

namespace squall::ui {

// The rows of a menu that adds things to the scene: every kind of entity that the schema has, with
// its presets.
void DrawAddMenu(Document& document);

}  // namespace squall::ui
