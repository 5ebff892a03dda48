// The wind and the ground, laid out as shaders/render/crumble/move.comp reads them.
#pragma once

#include <vector>

#include "common/level/surroundings.h"
#include "shaders/render/crumble/layout.h"

namespace squall::render {

// Adds a lattice of all the wind but the volume's, and returns where it starts.
int AddWindLattice(const Surroundings& surroundings, const v1::VolumeBox& volume,
                   const glm::dvec3& center, const glm::dvec3& anchor,
                   std::vector<glm::vec4>& winds);

// Adds the cells of the frame's slices, unless they are all still, and describes them in `step`.
void AddVolumeWind(const v1::Frame& frame, const glm::dvec3& anchor, MoteStep& step,
                   std::vector<glm::vec4>& winds);

}  // namespace squall::render
