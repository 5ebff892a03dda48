#include "pipeline/import/gltf_materials.h"

#include <algorithm>
#include <map>

#include "common/assets/gltf_names.h"
#include "common/assets/image_header.h"
#include "common/assets/limits.h"
#include "pipeline/import/textures.h"

namespace squall {
namespace {

v1::ModelMaterial::Color ColorFrom(const std::vector<double>& values) {
  v1::ModelMaterial::Color color;
  color.set_r(static_cast<float>(values[0]));
  color.set_g(static_cast<float>(values[1]));
  color.set_b(static_cast<float>(values[2]));
  if (values.size() > 3) color.set_a(static_cast<float>(values[3]));
  return color;
}

v1::ModelTexture::Wrap WrapFrom(const GltfValue& wrap) {
  const auto* found = std::ranges::find(kGltfWraps, wrap.Whole());
  return found == kGltfWraps.end()
             ? v1::ModelTexture::REPEAT
             : static_cast<v1::ModelTexture::Wrap>(found - kGltfWraps.begin());
}

void ReadSampler(const GltfValue& sampler, v1::ModelTexture& texture) {
  texture.set_wrap_u(WrapFrom(sampler["wrapS"]));
  texture.set_wrap_v(WrapFrom(sampler["wrapT"]));
  texture.set_nearest(sampler["magFilter"].Whole() == kGltfNearest);
}

void ReadTextureTransform(const GltfValue& transform, v1::ModelTexture& texture) {
  const std::vector<double> offset = transform["offset"].Numbers({0, 0});
  const std::vector<double> scale = transform["scale"].Numbers({1, 1});
  texture.set_offset_u(static_cast<float>(offset[0]));
  texture.set_offset_v(static_cast<float>(offset[1]));
  texture.set_scale_u(static_cast<float>(scale[0]));
  texture.set_scale_v(static_cast<float>(scale[1]));
  texture.set_rotation_radians(static_cast<float>(transform["rotation"].Number(0)));
  texture.set_uv_set(transform["texCoord"].Whole(texture.uv_set()));
}

class GltfMaterialReader {
 public:
  GltfMaterialReader(GltfFile& file, ModelBuilder& builder)
      : file_(file), builder_(builder), images_(builder) {}

  absl::Status Read(const GltfValue& json) {
    v1::ModelMaterial& material = *builder_.model().add_materials();
    if (json["name"]) material.set_name(std::string(json["name"].Text()));
    if (json["extras"]) material.set_extras(json["extras"].Dump());
    material.set_double_sided(json["doubleSided"].Flag());
    material.set_unlit(static_cast<bool>(json.Extension("KHR_materials_unlit")));
    if (const GltfValue older = json.Extension("KHR_materials_pbrSpecularGlossiness")) {
      ReadSpecularGlossiness(older, material);
    } else {
      ReadMetallicRoughness(json["pbrMetallicRoughness"], material);
    }
    ReadDetailMaps(json, material);
    ReadAlpha(json, material);
    RETURN_IF_ERROR(file_.status());
    return images_.status();
  }

 private:
  std::optional<uint32_t> ImageOf(const GltfValue& texture) {
    if (!texture["source"]) {
      builder_.Warn(texture.path() + " is left out: it has no PNG or JPEG image");
      return std::nullopt;
    }
    const GltfValue image = texture["source"].In("images");
    const auto [known, is_new] = image_indices_.try_emplace(image.path());
    if (is_new) known->second = images_.Add(GltfImageLabel(image), file_.ImageFile(image));
    return known->second;
  }

  std::optional<v1::ModelTexture> Texture(const GltfValue& use) {
    if (!use) return std::nullopt;
    const GltfValue json = use["index"].In("textures");
    const std::optional<uint32_t> image = ImageOf(json);
    if (!image) return std::nullopt;
    v1::ModelTexture texture;
    texture.set_image(*image);
    texture.set_uv_set(use["texCoord"].Whole());
    ReadSampler(json["sampler"] ? json["sampler"].In("samplers") : json["sampler"], texture);
    ReadTextureTransform(use.Extension("KHR_texture_transform"), texture);
    return texture;
  }

  void ReadMetallicRoughness(const GltfValue& json, v1::ModelMaterial& material) {
    *material.mutable_base_color() = ColorFrom(json["baseColorFactor"].Numbers({1, 1, 1, 1}));
    material.set_metallic(static_cast<float>(json["metallicFactor"].Number(1)));
    material.set_roughness(static_cast<float>(json["roughnessFactor"].Number(1)));
    if (auto texture = Texture(json["baseColorTexture"])) {
      *material.mutable_base_color_texture() = *std::move(texture);
    }
    if (auto texture = Texture(json["metallicRoughnessTexture"])) {
      *material.mutable_metallic_roughness_texture() = *std::move(texture);
    } else if (json["metallicRoughnessTexture"]) {
      material.set_metallic(0);  // The factor was meant to scale a map that is mostly black.
    }
  }

  void ReadSpecularGlossiness(const GltfValue& json, v1::ModelMaterial& material) {
    *material.mutable_base_color() = ColorFrom(json["diffuseFactor"].Numbers({1, 1, 1, 1}));
    material.set_metallic(0);
    const double gloss = json["specularGlossinessTexture"] ? 0 : json["glossinessFactor"].Number(1);
    material.set_roughness(static_cast<float>(1 - gloss));
    if (auto texture = Texture(json["diffuseTexture"])) {
      *material.mutable_base_color_texture() = *std::move(texture);
    }
  }

  void ReadDetailMaps(const GltfValue& json, v1::ModelMaterial& material) {
    if (auto texture = Texture(json["normalTexture"])) {
      *material.mutable_normal_texture() = *std::move(texture);
      material.set_normal_scale(static_cast<float>(json["normalTexture"]["scale"].Number(1)));
    }
    if (auto texture = Texture(json["occlusionTexture"])) {
      *material.mutable_occlusion_texture() = *std::move(texture);
      material.set_occlusion_strength(
          static_cast<float>(json["occlusionTexture"]["strength"].Number(1)));
    }
    if (auto texture = Texture(json["emissiveTexture"])) {
      *material.mutable_emissive_texture() = *std::move(texture);
    } else if (json["emissiveTexture"]) {
      return;  // Without its map, the whole surface would glow.
    }
    if (json["emissiveFactor"]) {
      *material.mutable_emissive() = ColorFrom(json["emissiveFactor"].Numbers({0, 0, 0}));
    }
  }

  void ReadAlpha(const GltfValue& json, v1::ModelMaterial& material) {
    const auto* mode = std::ranges::find(kGltfAlphaModes, json["alphaMode"].Text());
    if (mode == kGltfAlphaModes.end() || mode == kGltfAlphaModes.begin()) return;
    material.set_alpha_mode(
        static_cast<v1::ModelMaterial::AlphaMode>(mode - kGltfAlphaModes.begin()));
    if (material.alpha_mode() != v1::ModelMaterial::ALPHA_MASK) return;
    material.set_alpha_cutoff(static_cast<float>(json["alphaCutoff"].Number(0.5)));
    if (!material.has_base_color_texture()) return;
    const absl::StatusOr<ImageHeader> header =
        ReadImageHeader(builder_.model().images(material.base_color_texture().image()).data());
    if (header.ok() && header->mime_type == "image/jpeg") {
      builder_.Warn(fmt::format(
          "material \"{}\" is masked, but its texture is a JPEG, which has no alpha; use a PNG",
          material.name()));
    }
  }

  GltfFile& file_;
  ModelBuilder& builder_;
  ImageCollector images_;
  std::map<std::string, std::optional<uint32_t>> image_indices_;
};

}  // namespace

absl::Status ReadGltfMaterials(GltfFile& file, ModelBuilder& builder) {
  const GltfValue materials = file.root()["materials"];
  if (materials.size() > kMaxModelParts) {
    return materials.Fail(fmt::format("are past the limit of {}", kMaxModelParts));
  }
  GltfMaterialReader reader(file, builder);
  for (const GltfValue& material : materials.Items()) RETURN_IF_ERROR(reader.Read(material));
  return absl::OkStatus();
}

}  // namespace squall
