// Models in their normal form (proto/squall/v1/asset.proto). Functions that measure a model expect
// a valid one, and give the same bits on every machine.
#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "common/assets/asset.h"
#include "common/base/status.h"
#include "squall/v1/asset.pb.h"

namespace squall {

// Equal models give equal bytes.
Asset EncodeModel(const v1::ModelAsset& model);

// Takes bytes from anyone. What it returns has passed ValidateModel.
absl::StatusOr<v1::ModelAsset> DecodeModel(std::string_view bytes);

// In a valid model every index is in range, every number is finite, the limits hold, and each part
// has a triangle. Images are checked as far as their headers.
absl::Status ValidateModel(const v1::ModelAsset& model);

size_t TriangleCount(const v1::ModelAsset& model);

// At rest, in the model's own units.
struct ModelBounds {
  glm::vec3 min{0};
  glm::vec3 max{0};

  glm::vec3 size() const { return max - min; }
};

// These read every vertex, so keep the result.
ModelBounds BoundsOf(const v1::ModelPart& part);
ModelBounds BoundsOf(const v1::ModelAsset& model);

// The scale that makes the model `height` metres from bottom to top, or else its own size. A model
// that lies flat is measured along its longest side.
double MetresPerUnit(const v1::ModelAsset& model, std::optional<double> height = std::nullopt);

// The part's material, or one with every default.
const v1::ModelMaterial& MaterialOf(const v1::ModelAsset& model, const v1::ModelPart& part);

// Those that it has.
std::vector<const v1::ModelTexture*> TexturesOf(const v1::ModelMaterial& material);

}  // namespace squall
