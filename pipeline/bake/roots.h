// Where a piece is held.
#pragma once

#include <absl/functional/function_ref.h>

#include <optional>

#include "pipeline/bake/binding.h"
#include "pipeline/bake/surface.h"

namespace squall::bake {

// The points of a piece with the least `measure`, and those within `slack` of its range from
// that: an edge that is meant to be level seldom is, exactly.
Indices LeastPoints(const Piece& piece, absl::FunctionRef<float(uint32_t point)> measure,
                    float slack = 0.02F);

// The roots that the artist has tagged or has asked for by a rule; nothing if they are left to the
// baker. A piece that should stay still has all its points as roots. `fixed` holds job.fixed.
std::optional<Indices> ChosenRoots(const Job& job, const Surface& fixed, const Piece& piece);

}  // namespace squall::bake
