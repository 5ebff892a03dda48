#pragma once

#include "pipeline/cards/picture.h"
#include "pipeline/cards/progress.h"

namespace squall::cards {

// Flattening moves faces sideways from every direction but one, and thins out those that it turns.
// This mends what it can by changing alpha alone: texels that stick out of the source's silhouettes
// are cut away, and texels that would fill gaps in them are added.
absl::Status FitAlpha(const Subject& source, const std::vector<Card>& cards,
                      std::vector<CardPicture>& pictures, Progress progress);

}  // namespace squall::cards
