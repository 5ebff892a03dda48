// Small helpers for a frame's vectors and placements.
#pragma once

#include <array>
#include <glm/vec3.hpp>

#include "common/assets/model.h"
#include "common/bend/fit.h"
#include "common/scene/schema.h"
#include "common/scene/transform.h"
#include "squall/v1/asset.pb.h"
#include "squall/v1/scene.pb.h"

namespace squall::render {

bool IsMirrored(const Transform& placement);

glm::dvec3 UnitOr(const glm::dvec3& vector, const glm::dvec3& fallback);

// Bit 0 of the index picks the high x, bit 1 the high y and bit 2 the high z.
std::array<glm::dvec3, 8> CornersOf(const glm::dvec3& min, const glm::dvec3& max);

ModelBounds InMetres(const ModelBounds& bounds, const Transform& fit);

}  // namespace squall::render
