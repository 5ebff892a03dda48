// How the panels show what a scene holds.
#pragma once

#include <string>

#include "client/viewer/ui/icons.h"
#include "common/scene/path.h"

namespace squall::ui {

// Of a top-level field of the scene, by its number. Kinds without one of their own share one.
Icon IconOf(int field_number);

// An entity's name; otherwise a caption, such as "Ambient".
std::string TitleOf(const Subject& subject);

}  // namespace squall::ui
