#include "common/assets/model.h"

#include <algorithm>
#include <glm/common.hpp>

#include "common/assets/attributes.h"

namespace squall {

Asset EncodeModel(const v1::ModelAsset& model) { return WrapAsset(AssetKind::kModel, model); }

absl::StatusOr<v1::ModelAsset> DecodeModel(std::string_view bytes) {
  v1::ModelAsset model;
  RETURN_IF_ERROR(UnwrapAsset(bytes, AssetKind::kModel, model));
  RETURN_IF_ERROR(ValidateModel(model));
  return model;
}

size_t TriangleCount(const v1::ModelAsset& model) {
  size_t triangles = 0;
  for (const v1::ModelPart& part : model.parts()) triangles += part.indices_size() / 3;
  return triangles;
}

ModelBounds BoundsOf(const v1::ModelPart& part) {
  const std::span<const glm::vec3> positions = Positions(part);
  if (positions.empty()) return {};
  ModelBounds bounds{positions[0], positions[0]};
  for (const glm::vec3& position : positions) {
    bounds = {glm::min(bounds.min, position), glm::max(bounds.max, position)};
  }
  return bounds;
}

ModelBounds BoundsOf(const v1::ModelAsset& model) {
  std::optional<ModelBounds> all;
  for (const auto* parts : {&model.parts(), &model.lines(), &model.points()}) {
    for (const v1::ModelPart& part : *parts) {
      const ModelBounds one = BoundsOf(part);
      all = all ? ModelBounds{glm::min(all->min, one.min), glm::max(all->max, one.max)} : one;
    }
  }
  return all.value_or(ModelBounds{});
}

double MetresPerUnit(const v1::ModelAsset& model, std::optional<double> height) {
  if (!height) return model.metres_per_unit();
  // Turning a flat model on to its back leaves rounding errors for a height.
  constexpr double kFlat = 1e-5;
  constexpr double kPoint = 1e-12;
  const glm::dvec3 size(BoundsOf(model).size());
  const double longest = std::max({size.x, size.y, size.z});
  if (longest < kPoint) return model.metres_per_unit();
  return *height / (size.y > kFlat * longest ? size.y : longest);
}

const v1::ModelMaterial& MaterialOf(const v1::ModelAsset& model, const v1::ModelPart& part) {
  return part.has_material() ? model.materials(part.material())
                             : v1::ModelMaterial::default_instance();
}

std::vector<const v1::ModelTexture*> TexturesOf(const v1::ModelMaterial& material) {
  std::vector<const v1::ModelTexture*> textures;
  if (material.has_base_color_texture()) textures.push_back(&material.base_color_texture());
  if (material.has_normal_texture()) textures.push_back(&material.normal_texture());
  if (material.has_metallic_roughness_texture())
    textures.push_back(&material.metallic_roughness_texture());
  if (material.has_occlusion_texture()) textures.push_back(&material.occlusion_texture());
  if (material.has_emissive_texture()) textures.push_back(&material.emissive_texture());
  return textures;
}

}  // namespace squall
