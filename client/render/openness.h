#pragma once

#include <span>

#include "client/render/vertex_data.h"
#include "common/assets/model.h"

namespace squall::render {

// Sets each vertex's `tint.a` to the share of the sky that it sees past `mesh`, so
// that the heart of a crown is darker than its rim. It treats the model as a fog whose density is
// its surface area, which is coarse and takes a few milliseconds.
void EstimateOpenness(const ModelBounds& bounds, const MeshData& mesh,
                      std::span<MeshVertex> vertices);

}  // namespace squall::render
