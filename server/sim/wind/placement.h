// Where the volume stands. Each gives VolumeBox::first_cell for a box of the same size as `box`.
#pragma once

#include "common/scene/transform.h"
#include "server/sim/wind/volume_box.h"

namespace squall {

// To the nearest cell.
glm::ivec3 PlaceAround(const VolumeBox& box, const glm::dvec3& center);

// With its middle a quarter of its size ahead of the actor, and its floor just below.
glm::ivec3 PlaceAhead(const VolumeBox& box, const Transform& actor);

}  // namespace squall
