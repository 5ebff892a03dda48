#include "common/bend/bake_asset.h"

#include <algorithm>
#include <cmath>

#include "common/assets/limits.h"

namespace squall {
namespace {

absl::Status ValidateWindAttribute(const v1::VertexAttribute& attribute, size_t vertices) {
  if (std::ranges::find(kWindAttributes, attribute.name()) == kWindAttributes.end()) {
    return BadInput("it has an attribute that this version does not know");
  }
  if (attribute.type() != v1::VertexAttribute::FLOAT32 || attribute.components() != 4 ||
      attribute.data().size() != vertices * sizeof(glm::vec4)) {
    return BadInput("{} must have four floats for each of {} vertices", attribute.name(), vertices);
  }
  const AttributeView values(attribute);
  for (size_t vertex = 0; vertex < vertices; ++vertex) {
    const glm::vec4 value = values[vertex];
    for (int i = 0; i < 4; ++i) {
      if (std::abs(value[i]) <= 4 * kMaxModelCoordinate) continue;
      return BadInput("{} is {} at vertex {}", attribute.name(), value[i], vertex);
    }
  }
  return absl::OkStatus();
}

}  // namespace

Asset EncodeBake(const v1::BakeAsset& bake) { return WrapAsset(AssetKind::kBake, bake); }

absl::StatusOr<v1::BakeAsset> DecodeBake(std::string_view bytes, const v1::ModelAsset& model) {
  v1::BakeAsset bake;
  RETURN_IF_ERROR(UnwrapAsset(bytes, AssetKind::kBake, bake));
  RETURN_IF_ERROR(ValidateBake(bake, model));
  return bake;
}

absl::Status ValidateBake(const v1::BakeAsset& bake, const v1::ModelAsset& model) {
  if (bake.parts_size() != model.parts_size()) {
    return BadInput("the bake has {} parts and the model has {}; bake the model again",
                    bake.parts_size(), model.parts_size());
  }
  for (int part = 0; part < bake.parts_size(); ++part) {
    for (const v1::VertexAttribute& attribute : bake.parts(part).attributes()) {
      const absl::Status status =
          ValidateWindAttribute(attribute, Positions(model.parts(part)).size());
      if (!status.ok()) return WithContext(fmt::format("wind data of part {}", part), status);
    }
  }
  return absl::OkStatus();
}

AttributeView WindAttribute(const v1::BakeAsset::Part& part, std::string_view name) {
  for (const v1::VertexAttribute& attribute : part.attributes()) {
    if (attribute.name() == name) return AttributeView(attribute);
  }
  return {};
}

}  // namespace squall
