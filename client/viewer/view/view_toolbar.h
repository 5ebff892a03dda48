#pragma once

#include "client/viewer/view/viewport.h"

namespace squall::ui {

// The menus for cameras, slices and overlays, in the top right corner of `area`.
void DrawViewToolbar(Viewport& viewport, const Rect& area);

}  // namespace squall::ui
