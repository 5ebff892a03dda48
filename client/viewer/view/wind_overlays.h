// The wind drawn over the scene, in the present ImGui window. Nothing in the scene hides these.
#pragma once

#include <deque>
#include <glm/vec3.hpp>
#include <vector>

#include "client/render/frame_wind.h"
#include "client/viewer/view/lens.h"
#include "client/viewer/view/view_settings.h"

namespace squall::ui {

void DrawProbeSpeeds(const v1::Frame& frame, const Lens& lens);

// The dynamic wind of each cell in which there is any.
void DrawCellVectors(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens);

// These sample the whole wind on a level grid around what the camera looks at.
void DrawSampleGrid(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens);
void DrawStreamlines(const render::FrameWind& wind, const ViewSettings& view, const Lens& lens);

// Specks that go where the air goes, like grass dropped to test the wind. Only this window has
// them, and they move by the stage's clock.
class TestParticles {
 public:
  bool empty() const { return trails_.empty(); }

  void ReleaseAround(const glm::dvec3& center, double radius, double time);
  void AdvanceTo(double time, const render::FrameWind& wind);
  void Draw(const Lens& lens) const;

  // Oldest place first.
  struct Trail {
    std::deque<glm::dvec3> places;
    double released = 0;
  };

 private:
  std::vector<Trail> trails_;
  double time_ = 0;
};

}  // namespace squall::ui
