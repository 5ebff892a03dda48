#include "pipeline/import/assimp_materials.h"

#include <assimp/material.h>
#include <assimp/scene.h>

#include <algorithm>
#include <map>

#include "common/base/text.h"
#include "pipeline/import/find_file.h"
#include "pipeline/import/textures.h"

namespace squall {
namespace {

struct TextureSlot {
  std::string path;  // Empty if the material has none.
  aiTextureType type = aiTextureType_NONE;
};

TextureSlot FirstTexture(const aiMaterial& material, std::initializer_list<aiTextureType> types) {
  for (const aiTextureType type : types) {
    aiString path;
    if (material.Get(AI_MATKEY_TEXTURE(type, 0), path) == AI_SUCCESS && path.length > 0) {
      std::string_view written = Trim(path.C_Str());
      if (written.size() > 2 && written.starts_with('"') && written.ends_with('"')) {
        written = written.substr(1, written.size() - 2);
      }
      return {std::string(written), type};
    }
  }
  return {};
}

v1::ModelTexture SamplingOf(const aiMaterial& material, aiTextureType type, uint32_t image) {
  v1::ModelTexture texture;
  texture.set_image(image);
  int value = 0;
  if (material.Get(AI_MATKEY_UVWSRC(type, 0), value) == AI_SUCCESS && value > 0) {
    texture.set_uv_set(value);
  }
  if (material.Get(AI_MATKEY_MAPPINGMODE_U(type, 0), value) == AI_SUCCESS &&
      value == aiTextureMapMode_Clamp) {
    texture.set_wrap_u(v1::ModelTexture::CLAMP);
    texture.set_wrap_v(v1::ModelTexture::CLAMP);
  }
  if (aiUVTransform transform;
      material.Get(AI_MATKEY_UVTRANSFORM(type, 0), transform) == AI_SUCCESS) {
    texture.set_scale_u(transform.mScaling.x);
    texture.set_scale_v(transform.mScaling.y);
    texture.set_offset_u(transform.mTranslation.x);
    // These files measure v from the bottom.
    texture.set_offset_v(1 - transform.mScaling.y - transform.mTranslation.y);
  }
  return texture;
}

void ReadPlainColor(const aiMaterial& source, v1::ModelMaterial& material) {
  aiColor3D diffuse(0.8F);
  source.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
  material.mutable_base_color()->set_r(std::clamp(diffuse.r, 0.0F, 1.0F));
  material.mutable_base_color()->set_g(std::clamp(diffuse.g, 0.0F, 1.0F));
  material.mutable_base_color()->set_b(std::clamp(diffuse.b, 0.0F, 1.0F));
  // Exporters disagree on whether 0 is clear or solid, and nobody models what cannot be seen.
  float opacity = 1;
  source.Get(AI_MATKEY_OPACITY, opacity);
  if (opacity > 0 && opacity < 1) {
    material.mutable_base_color()->set_a(opacity);
    material.set_alpha_mode(v1::ModelMaterial::ALPHA_BLEND);
  }
}

class AssimpMaterialReader {
 public:
  AssimpMaterialReader(const aiScene& scene, const ModelFile& model_file, ModelBuilder& builder)
      : scene_(scene), model_file_(model_file), builder_(builder), images_(builder) {}

  absl::Status Read(const aiMaterial& source) {
    v1::ModelMaterial& material = *builder_.model().add_materials();
    material.set_name(NameAsUtf8(source.GetName().C_Str()));
    // These formats do not say, and the programs that write them draw both sides.
    material.set_double_sided(true);
    if (!ReadColorMap(source, material)) ReadPlainColor(source, material);
    const TextureSlot normals = NormalMapOf(source);
    if (normals.path.empty()) return images_.status();
    if (const std::optional<uint32_t> image = images_.Add(normals.path, Load(normals.path))) {
      *material.mutable_normal_texture() = SamplingOf(source, normals.type, *image);
    }
    return images_.status();
  }

 private:
  struct ColorMap {
    std::optional<uint32_t> image;
    bool masked = false;
  };

  // OBJ has one slot for both bump maps and normal maps, so only the name tells them apart.
  static TextureSlot NormalMapOf(const aiMaterial& source) {
    TextureSlot slot = FirstTexture(
        source, {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA, aiTextureType_HEIGHT});
    if (slot.type != aiTextureType_HEIGHT) return slot;
    const std::string name = ToLower(FileNameIn(slot.path));
    for (const std::string_view hint : {"norm", "_nor", "nrm", "_n.", "_ddn"}) {
      if (name.find(hint) != std::string::npos) return slot;
    }
    return {};
  }

  absl::StatusOr<std::string> Load(const std::string& path) const {
    // A height of 0 marks a whole file, and the width is then its length.
    const aiTexture* embedded = scene_.GetEmbeddedTexture(path.c_str());
    if (embedded != nullptr && embedded->mHeight == 0 && embedded->mWidth > 0) {
      return std::string(reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth);
    }
    return ReadTextureFile(model_file_, path);
  }

  ColorMap LoadColorMap(const std::string& color, const std::string& opacity) {
    absl::StatusOr<std::string> file = color.empty() ? std::string() : Load(color);
    if (file.ok() && !opacity.empty()) {
      absl::StatusOr<std::string> merged = Load(opacity);
      // A solid colour map that is also plugged into opacity means its alpha, not its brightness.
      if (merged.ok() && *merged == *file) return Collect(color, std::move(file));
      if (merged.ok()) merged = MergeOpacity(*file, *merged);
      if (merged.ok() || color.empty()) return Collect(color.empty() ? opacity : color, merged);
      images_.Add(opacity, merged);  // For its warning.
    }
    return Collect(color, std::move(file));
  }

  ColorMap Collect(const std::string& name, absl::StatusOr<std::string> file) {
    const bool masked = file.ok() && HasCutOuts(*file);
    return {images_.Add(name, std::move(file)), masked};
  }

  // True if a map takes the place of the plain colour.
  bool ReadColorMap(const aiMaterial& source, v1::ModelMaterial& material) {
    const TextureSlot color =
        FirstTexture(source, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
    const TextureSlot opacity = FirstTexture(source, {aiTextureType_OPACITY});
    if (color.path.empty() && opacity.path.empty()) return false;
    const auto [known, is_new] = color_maps_.try_emplace({color.path, opacity.path});
    if (is_new) known->second = LoadColorMap(color.path, opacity.path);
    const ColorMap map = known->second;
    if (!map.image) return false;
    *material.mutable_base_color_texture() =
        SamplingOf(source, color.path.empty() ? opacity.type : color.type, *map.image);
    if (map.masked) material.set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
    return !color.path.empty();
  }

  const aiScene& scene_;
  const ModelFile& model_file_;
  ModelBuilder& builder_;
  ImageCollector images_;
  std::map<std::pair<std::string, std::string>, ColorMap> color_maps_;
};

}  // namespace

absl::Status ReadAssimpMaterials(const aiScene& scene, const ModelFile& model_file,
                                 ModelBuilder& builder) {
  AssimpMaterialReader reader(scene, model_file, builder);
  for (unsigned i = 0; i < scene.mNumMaterials; ++i) {
    RETURN_IF_ERROR(reader.Read(*scene.mMaterials[i]));
  }
  return absl::OkStatus();
}

}  // namespace squall
