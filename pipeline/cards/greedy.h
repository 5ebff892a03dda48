#pragma once

#include "pipeline/cards/planes.h"
#include "pipeline/cards/progress.h"

namespace squall::cards {

// Takes planes one at a time: each is the candidate on which the patches that are left, and within
// `error` of it, have the most projected area. If that needs more than `most_planes`, the error
// grows until nearly all fit, and the rest go to the planes that suit them best.
absl::StatusOr<Assignment> ChoosePlanes(std::span<const Patch> patches, float error,
                                        int most_planes, Progress progress);

}  // namespace squall::cards
