#include <algorithm>

#include "common/assets/gltf_names.h"
#include "common/assets/image_header.h"
#include "pipeline/export/glb_document.h"

namespace squall {
namespace {

float Clamp01(float value) { return std::clamp(value, 0.0F, 1.0F); }

nlohmann::json TextureUse(const v1::ModelTexture& texture, GlbDocument& document) {
  nlohmann::json sampler = {{"wrapS", kGltfWraps[texture.wrap_u()]},
                            {"wrapT", kGltfWraps[texture.wrap_v()]}};
  if (texture.nearest()) sampler["magFilter"] = kGltfNearest;
  const size_t index = document.Add(
      "textures", {{"source", texture.image()}, {"sampler", document.Add("samplers", sampler)}});
  nlohmann::json use = {{"index", index}, {"texCoord", texture.uv_set()}};
  if (texture.scale_u() != 1 || texture.scale_v() != 1 || texture.rotation_radians() != 0 ||
      texture.offset_u() != 0 || texture.offset_v() != 0) {
    document.UseExtension("KHR_texture_transform");
    use["extensions"]["KHR_texture_transform"] = {
        {"scale", {texture.scale_u(), texture.scale_v()}},
        {"rotation", texture.rotation_radians()},
        {"offset", {texture.offset_u(), texture.offset_v()}}};
  }
  return use;
}

nlohmann::json MetallicRoughness(const v1::ModelMaterial& material, GlbDocument& document) {
  const v1::ModelMaterial::Color& color = material.base_color();
  nlohmann::json json = {
      {"baseColorFactor",
       {Clamp01(color.r()), Clamp01(color.g()), Clamp01(color.b()), Clamp01(color.a())}},
      {"metallicFactor", Clamp01(material.metallic())},
      {"roughnessFactor", Clamp01(material.roughness())}};
  if (material.has_base_color_texture()) {
    json["baseColorTexture"] = TextureUse(material.base_color_texture(), document);
  }
  if (material.has_metallic_roughness_texture()) {
    json["metallicRoughnessTexture"] = TextureUse(material.metallic_roughness_texture(), document);
  }
  return json;
}

nlohmann::json MaterialJson(const v1::ModelMaterial& material, GlbDocument& document) {
  nlohmann::json json = document.Named(material.name(), material.extras());
  json["pbrMetallicRoughness"] = MetallicRoughness(material, document);
  json["doubleSided"] = material.double_sided();
  json["alphaMode"] = kGltfAlphaModes[material.alpha_mode()];
  if (material.alpha_mode() == v1::ModelMaterial::ALPHA_MASK) {
    json["alphaCutoff"] = std::max(material.alpha_cutoff(), 0.0F);
  }
  if (material.has_normal_texture()) {
    json["normalTexture"] = TextureUse(material.normal_texture(), document);
    json["normalTexture"]["scale"] = material.normal_scale();
  }
  if (material.has_occlusion_texture()) {
    json["occlusionTexture"] = TextureUse(material.occlusion_texture(), document);
    json["occlusionTexture"]["strength"] = Clamp01(material.occlusion_strength());
  }
  if (material.has_emissive_texture()) {
    json["emissiveTexture"] = TextureUse(material.emissive_texture(), document);
  }
  if (material.has_emissive()) {
    const v1::ModelMaterial::Color& glow = material.emissive();
    json["emissiveFactor"] = {Clamp01(glow.r()), Clamp01(glow.g()), Clamp01(glow.b())};
  }
  if (material.unlit()) {
    document.UseExtension("KHR_materials_unlit");
    json["extensions"]["KHR_materials_unlit"] = nlohmann::json::object();
  }
  return json;
}

}  // namespace

void AddGlbMaterials(const v1::ModelAsset& model, GlbDocument& document) {
  for (const v1::ModelImage& image : model.images()) {
    nlohmann::json json = document.Named(image.name(), "");
    json["mimeType"] = ReadImageHeader(image.data())->mime_type;
    json["bufferView"] = document.AddView(image.data());
    document.Add("images", std::move(json));
  }
  for (const v1::ModelMaterial& material : model.materials()) {
    document.Add("materials", MaterialJson(material, document));
  }
}

}  // namespace squall
