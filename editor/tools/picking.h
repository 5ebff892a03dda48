#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "editor/document/document.h"

namespace squall::ui {

struct Hit {
  Subject subject;
  glm::dvec3 point;  // On the ray, nearest the middle of the entity.
};

// The entities whose boxes lie under the mouse, smallest first, since a large one would otherwise
// hide all that is inside it. It measures models, so call it on a click.
std::vector<Hit> HitsUnderMouse(const Lens& lens, Document& document);

// Selects what is under the mouse, or on a second click the next thing there. With Ctrl or Shift it
// adds to the selection.
void SelectUnderMouse(const Lens& lens, Document& document);

}  // namespace squall::ui
