#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "common/scene/transform.h"

namespace squall {

// A number that follows from the scene's seed and an entity's name.
uint32_t RandomFor(uint32_t seed, std::string_view name);

// Where a resolved scatter puts its instances: evenly, but in no pattern. The first ones are the
// same whatever the count.
std::vector<Transform> ScatterPlaces(const v1::Scatter& scatter, uint32_t random);

}  // namespace squall
