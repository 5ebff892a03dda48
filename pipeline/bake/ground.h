#pragma once

#include <vector>

#include "pipeline/bake/mesh.h"

namespace squall::bake {

// For each of the mesh's pieces, the height of the ground under it: the lowest point of `standing`
// pieces in its clump. A file often holds several plants, each at a level of its own. Pieces are in
// one clump if they overlap as seen from above.
std::vector<float> GroundLevels(const Mesh& mesh, const Indices& standing);

}  // namespace squall::bake
