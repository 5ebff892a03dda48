// Choosing and reordering vertices. Indices must be in range.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "squall/v1/asset.pb.h"

namespace squall {

// The values of the listed vertices, in that order.
v1::VertexAttribute GatherVertices(const v1::VertexAttribute& from,
                                   std::span<const uint32_t> vertices);

// The same for every attribute of a part. Its indices are left as they are.
void KeepVertices(v1::ModelPart& part, std::span<const uint32_t> vertices);

// Renumbers the part's indices to leave no gaps, and returns the old number of each vertex in use.
// The cost follows the indices alone, since many parts may each use a little of one long list.
std::vector<uint32_t> CloseIndexGaps(v1::ModelPart& part);

}  // namespace squall
