#pragma once

#include <glm/mat4x4.hpp>
#include <optional>

#include "common/assets/model.h"
#include "common/scene/transform.h"
#include "squall/v1/scene.pb.h"

namespace squall {

std::optional<double> HeightOf(const v1::Model& model);

// From a model's own units to metres around the point by which it is placed. That is its origin,
// unless it was exported from somewhere in a level and lies far off: then it is its middle.
// Reads every vertex.
Transform FitOf(const v1::ModelAsset& asset, std::optional<double> height);

// Between an affine matrix and a Transform.
Transform ToTransform(const glm::mat4& matrix);
glm::mat4 ToMatrix(const Transform& transform);

}  // namespace squall
