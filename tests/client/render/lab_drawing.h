// Draws a Lab as it stands.
#pragma once

#include "tests/client/render/studio.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall::render {

class LabDrawing : public RenderTest {
 protected:
  Bitmap Draw(const Lab& lab) {
    v1::Frame frame = lab.Frame();
    v1::Subscription volume;
    volume.set_volume(true);
    *frame.mutable_slices() = lab.world().Publish(volume).slices();
    view().options.slices = view().options.motors = false;
    return Must(studio_->renderer->DrawToBitmap(
        {frame, lab.world().scene().effective(), Lab::Assets()}, view()));
  }

  View& view() { return studio_->view; }
  const RenderStats& stats() const { return studio_->renderer->stats(); }

  static bool IsRed(const glm::ivec3& color) {
    return color.r > 2 * color.g && color.r > 2 * color.b;
  }
};

}  // namespace squall::render
