#pragma once

#include <vector>

#include "pipeline/cards/subject.h"

namespace squall::cards {

// The subject's faces, with large ones cut up so that their pieces can go to different cards. Each
// has its area and weight, and those that the alpha test leaves nothing of are left out.
std::vector<Patch> CutIntoPatches(const Subject& subject);

}  // namespace squall::cards
