#pragma once

#include "client/viewer/view/lens.h"
#include "client/viewer/view/view_settings.h"

namespace squall::ui {

// In the view's bottom left corner: the frame's slices laid flat if that is asked for, what their
// colours mean, and the wind in the cell under the mouse. `pointing` says that the mouse is over
// the scene.
void DrawSlicePanel(const v1::Frame& frame, const ViewSettings& view, const Lens& lens,
                    bool pointing);

}  // namespace squall::ui
