#pragma once

#include "pipeline/bake/binding.h"
#include "pipeline/bake/walk.h"

namespace squall::bake {

// Gives one leaf its pivots and a mask from 0 to 1, by the gradient that the settings name.
// `points` is what walk.Spread returned for the leaf's roots.
void PaintGradient(const Job& job, const Walk& walk, const Indices& points, Binding& binding);

}  // namespace squall::bake
