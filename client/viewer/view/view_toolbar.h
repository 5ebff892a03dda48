#pragma once

#include "client/viewer/view/viewport.h"

namespace squall::ui {

// The menus for cameras, slices and overlays, in the top right corner of `area`.
void DrawViewToolbar(Viewport& viewport, const Rect& area);

void DrawBendViewButtons(render::BendView& view, int columns, float width);

// Rows of a menu, one for each other person on the server. A click follows that person's camera.
void DrawPeopleRows(Viewport& viewport);

}  // namespace squall::ui
