// Compares silhouettes.
#pragma once

#include <vector>

#include "pipeline/cards/cluster.h"
#include "pipeline/cards/raster.h"

namespace squall::cards {

inline constexpr int kJudgedDirections = 16;
inline constexpr int kJudgedPixels = 128;

// They go once round the model, and by turns are level and look down by 15, 30 and 45 degrees.
glm::vec3 JudgedDirection(int index);

// The pixels that are more than half covered.
std::vector<bool> SilhouetteOf(const Subject& subject, const View& view);

// The source fills each picture.
Likeness MeasureLikeness(const Subject& source, const Subject& cluster);

// Flattening loses some area, and a coarse atlas gains or loses some. This finds the alpha cutoff
// at which the cluster covers as much as the source, from other directions than the judged ones,
// and leaves the cluster with it.
float MatchCoverage(const Subject& source, Subject& cluster);

}  // namespace squall::cards
