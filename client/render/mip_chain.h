#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/assets/bitmap.h"

namespace squall::render {

// Levels from the largest that fits `most_side` down to 1x1.
//
// With a `cutoff`, the texture is for an alpha test. Plain averaging would thin it out with
// distance, so each level's alpha is scaled until the share that passes is that of the
// original. It is flooded first, so edges get no fringe.
std::vector<Bitmap> BuildMipChain(Bitmap original, std::optional<float> cutoff, int most_side);

// The share of texels whose alpha passes the cutoff.
double CoverageOf(const Bitmap& bitmap, float cutoff);

}  // namespace squall::render
