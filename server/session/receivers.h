// Comparing two worlds that are both at hand, more closely than a session's traces allow.
#pragma once

#include "common/bend/sample.h"
#include "server/session/comparison.h"
#include "server/sim/world.h"

namespace squall {

// Adds a trace for each probe, instance and actor that the record does not have one for.
void TraceEveryReceiver(const World& world, TickRecord& record);

// Measures how far apart two worlds bend a sample of each model's vertices. That shows what the
// simulation cannot, such as a repainted mask.
class VertexComparer {
 public:
  explicit VertexComparer(const AssetStore& assets) : before_(assets), after_(assets) {}

  // Adds a point for each instance and actor that both worlds have.
  absl::Status Compare(const World& before, const World& after, Comparison& comparison);

 private:
  BentSampler before_;
  BentSampler after_;
};

}  // namespace squall
