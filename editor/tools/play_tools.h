// Tools that make wind as a game would. Each drives an actor with a wake, which it adds to the
// scene when it is first used. What they then do is recorded, but is neither saved nor a step to
// undo.
#pragma once

#include <glm/vec3.hpp>

#include "editor/document/document.h"

namespace squall::ui {

// On a click, an axe flies past where the mouse points.
void UseThrow(const Pointer& pointer, Document& document);

// On a click, a blade sweeps around where the mouse points.
void UseSwing(const Pointer& pointer, Document& document);

// While the button is held, a wake follows the mouse. Returns whether it has the button.
bool UseStir(const Pointer& pointer, Document& document);

// On a click, an effect of the library plays on the ground under the mouse.
class EffectCaster {
 public:
  // Under the toolbox.
  void DrawChoices(const Rect& view_area, Document& document);
  void Use(const Pointer& pointer, Document& document) const;

 private:
  std::string preset_ = "burst";
  double strength_ = 1;
};

// W, A, S and D move a figure, as seen from the camera; with Shift it runs.
class Walker {
 public:
  // Without `steered` it stops.
  void Use(bool steered, Document& document);

 private:
  bool was_steered_ = false;
  glm::dvec3 velocity_{0};
  // Where it was told to be, and when.
  glm::dvec3 start_{0};
  double start_time_ = 0;
};

}  // namespace squall::ui
