#pragma once

#include "pipeline/cards/planes.h"
#include "pipeline/cards/progress.h"

namespace squall::cards {

// The first planes of a greedy choice take patches that later ones suit better. This moves each
// patch to its best plane, fits the planes to what they then hold, and repeats. Unless the
// assignment is capped, every patch stays within its error.
absl::Status Refine(std::span<const Patch> patches, Assignment& assignment, Progress progress);

}  // namespace squall::cards
