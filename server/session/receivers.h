// Comparing two worlds that are both at hand, more closely than a session's traces allow.
#pragma once

#include "server/session/comparison.h"
#include "server/sim/world.h"

namespace squall {

// Adds a trace for each probe, instance and actor that the record does not have one for.
void TraceEveryReceiver(const World& world, TickRecord& record);

// Adds, for each instance that both worlds have, how far apart a sample of its vertices is once
// they are bent. That shows what the simulation cannot, such as a repainted mask.
absl::Status CompareBentVertices(const World& before, const World& after, const AssetStore& assets,
                                 Comparison& comparison);

}  // namespace squall
