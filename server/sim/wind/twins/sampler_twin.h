#pragma once

#include <span>

#include "server/sim/wind/wind_field.h"

namespace squall::kernel {

// A hand-vectorised equal of WindField::Sample at each position.
void SampleTwin(const WindField& field, const LocalAmbient& gusts,
                std::span<const glm::dvec3> positions, std::span<vec3> winds);

}  // namespace squall::kernel
