#pragma once

#include "squall/v1/frame.pb.h"

namespace squall {

// The picture `share` of the way from one frame to a later one. What has jumped, come or gone
// between them is as in the later.
v1::Frame BlendFrames(const v1::Frame& from, const v1::Frame& to, double share);

}  // namespace squall
