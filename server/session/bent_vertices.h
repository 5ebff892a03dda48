#pragma once

#include "server/session/comparison.h"
#include "server/sim/world.h"

namespace squall {

// Adds, for each traced instance that both worlds have, how far apart a sample of its vertices is
// once they are bent. That shows what the simulation cannot, such as a repainted mask.
absl::Status CompareBentVertices(const World& before, const World& after, const AssetStore& assets,
                                 Comparison& comparison);

}  // namespace squall
