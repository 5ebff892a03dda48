// The trample field's two channels around its middle: from above, and in section.
#pragma once

#include "client/viewer/ui/geometry.h"
#include "squall/v1/frame.pb.h"

namespace squall::ui {

// In the top right corner of the view. `axis` is 0 for a section along X and 1 for one along Z.
void DrawTramplePanel(const Rect& view_area, const v1::Frame& frame, const v1::Scene& scene,
                      int& axis);

}  // namespace squall::ui
