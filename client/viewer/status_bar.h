#pragma once

#include "client/viewer/view/viewport.h"
#include "client/viewer/window/screen.h"
#include "client/viewer/workspace.h"

namespace squall::ui {

float StatusBarHeight();

// Which stage is shown, and the others there are; the recording; what the link and the drawing
// cost.
void DrawStatusBar(const Rect& area, Viewport& viewport, const Screen& screen);

// Over the view, while the server is lost or the stage has a problem.
void DrawTroubleBanner(const Rect& view_area, Workspace& workspace, const Screen& screen);

}  // namespace squall::ui
