// The wind as frames carry it.
#pragma once

#include "server/sim/wind/wind_field.h"
#include "squall/v1/frame.pb.h"

namespace squall {

// One layer of the dynamic wind. An axis that is not given means Y.
v1::Slice CutSlice(const WindField& field, const v1::SliceChoice& choice);

// Adds the slices and samples that the subscription asks for.
void AddWindViews(const WindField& field, const v1::Subscription& subscription, v1::Frame& frame);

}  // namespace squall
