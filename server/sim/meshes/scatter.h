#pragma once

#include <cstdint>
#include <vector>

#include "common/scene/transform.h"

namespace squall {

// Where a resolved scatter puts its instances: evenly, but in no pattern. The first ones are the
// same whatever the count.
std::vector<Transform> ScatterPlaces(const v1::Scatter& scatter, uint32_t random);

}  // namespace squall
