// An emitter as frames show it.
#pragma once

#include "server/sim/particles/emitter.h"
#include "squall/v1/frame.pb.h"

namespace squall {

void DescribeEmitter(const Emitter& emitter, v1::EmitterState& state);

// Lists only what its way of drawing needs.
void ListParticles(const Emitter& emitter, uint32_t halvings, v1::Particles& lists);

}  // namespace squall
