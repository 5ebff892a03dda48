// A simulated scene, drawn frame after frame as a viewer would.
#pragma once

#include "tests/client/render/studio.h"
#include "tests/support/lab.h"

namespace squall::render {

class FilmedLab {
 public:
  FilmedLab(Studio& studio, std::string_view scene) : lab(scene), studio_(studio) {}

  // Runs that many ticks first.
  Bitmap Draw(uint64_t ticks = 0) {
    lab.Run(ticks);
    v1::Subscription volume;
    volume.set_volume(true);
    v1::Frame frame = lab.Frame();
    *frame.mutable_slices() = lab.world().Publish(volume).slices();
    studio_.view.options.slice_count = 0;
    return Must(studio_.renderer->DrawToBitmap(
        {frame, lab.world().scene().effective(), Lab::Assets()}, studio_.view));
  }

  // Returns the last.
  Bitmap DrawFrames(int frames, uint64_t ticks_each) {
    for (int i = 1; i < frames; ++i) Draw(ticks_each);
    return Draw(ticks_each);
  }

  MoteCount Motes(const std::string& name = "d") const {
    return Must(studio_.renderer->CountMotes())[name];
  }

  Lab lab;

 private:
  Studio& studio_;
};

}  // namespace squall::render
