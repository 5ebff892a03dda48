#pragma once

#include "client/viewer/window/screen.h"
#include "editor/document/document.h"

namespace squall::ui {

// Where the time goes: each system of the server, each pass of the picture, and the link.
void DrawCostPanel(const Rect& area, Document& document, const Screen& screen);

}  // namespace squall::ui
