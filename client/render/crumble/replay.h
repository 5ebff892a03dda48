// The last moments before a frame, put together from what its disintegrations remember.
#pragma once

#include <vector>

#include "squall/v1/frame.pb.h"

namespace squall::render {

// At a time no later than `now`, which is the frame's.
float PastReference(const v1::DisintegrationState& state, double now, double time);

// The frame with only what hides a model or stops a mote.
v1::Frame SolidsOf(const v1::Frame& frame);

// Oldest first, from before the birth of the oldest mote that would still live. Those that crumble
// are as they were, and all else is as it is now. Empty if no mote would live.
std::vector<v1::Frame> LastMoments(const v1::Frame& frame, const v1::Scene& scene);

}  // namespace squall::render
