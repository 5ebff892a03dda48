#include "pipeline/cards/subject.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "common/assets/light.h"

namespace squall::cards {
namespace {

inline int WrapTexel(int texel, int count, v1::ModelTexture::Wrap wrap) {
  if (texel >= 0 && texel < count) return texel;
  if (wrap == v1::ModelTexture::CLAMP) return std::clamp(texel, 0, count - 1);
  const int period = wrap == v1::ModelTexture::MIRROR ? 2 * count : count;
  texel = (texel % period + period) % period;
  return texel < count ? texel : period - 1 - texel;
}

std::pair<float, float> AlphaRangeOf(const Bitmap& bitmap) {
  uint8_t least = 255, most = 0;
  for (size_t i = 3; i < bitmap.rgba.size(); i += 4) {
    least = std::min(least, bitmap.rgba[i]);
    most = std::max(most, bitmap.rgba[i]);
  }
  return {least / 255.0F, most / 255.0F};
}

// As the renderer cuts it, which cannot blend either. 0 if nothing is cut.
float CutoffOf(const v1::ModelMaterial& material, const std::pair<float, float>& alphas) {
  if (material.alpha_mode() == v1::ModelMaterial::ALPHA_OPAQUE) return 0;
  const float cutoff = material.alpha_mode() == v1::ModelMaterial::ALPHA_BLEND
                           ? 0.4F * alphas.second
                           : material.alpha_cutoff() / std::max(material.base_color().a(), 1e-3F);
  return cutoff > alphas.first ? cutoff : 0;
}

template <typename Values>
inline auto AtPlace(const Values& values, const Subject::Face& face, const glm::vec2& place) {
  const auto [a, b, c] = face.vertices;
  return Interpolate(values[a], values[b], values[c], place);
}

}  // namespace

Space::Space(const ModelBounds& model)
    : bounds(model),
      middle((model.min + model.max) / 2.0F),
      size(std::max({model.size().x, model.size().y, model.size().z, 1e-30F})) {}

bool IsTinted(const v1::BakeAsset& bake, v1::Model::Mode mode) {
  return !bake.color_is_data() && !(bake.color_is_copied() && mode == v1::Model::VERTEX_COLOR);
}

glm::vec2 Subject::Texture::UvAt(const Face& face, const glm::vec2& place) const {
  return AtPlace(uvs, face, place);
}

template <typename Read>
auto Subject::Texture::Sample(const Face& face, const glm::vec2& place, Read read) const {
  // Shifted to be positive, so that truncation rounds down.
  const glm::dvec2 at =
      glm::dvec2(UvAt(face, place)) * glm::dvec2(bitmap->width, bitmap->height) - 0.5 + 0x1p29;
  const glm::ivec2 shifted(at), low = shifted - (1 << 29);
  glm::vec2 share(at - glm::dvec2(shifted));
  if (use->nearest()) share = glm::step(0.5F, share);
  const int left = WrapTexel(low.x, bitmap->width, use->wrap_u());
  const int right = WrapTexel(low.x + 1, bitmap->width, use->wrap_u());
  const auto along = [&](int y) {
    const uint8_t* row =
        &bitmap->rgba[size_t{4} * bitmap->width * WrapTexel(y, bitmap->height, use->wrap_v())];
    return glm::mix(read(row + 4 * left), read(row + 4 * right), share.x);
  };
  return glm::mix(along(low.y), along(low.y + 1), share.y);
}

absl::StatusOr<Subject::Texture> Subject::LoadTexture(const v1::ModelAsset& model,
                                                      const v1::ModelPart& part,
                                                      const v1::ModelTexture& use) {
  constexpr float kMostRepeats = 16'384;  // Keeps a texel's number within an int.
  if (!images_.contains(use.image())) {
    const v1::ModelImage& image = model.images(static_cast<int>(use.image()));
    absl::StatusOr<Bitmap> bitmap = DecodeImage(image.data());
    if (!bitmap.ok()) {
      return WithContext(fmt::format("image \"{}\"", image.name()), bitmap.status());
    }
    alphas_[use.image()] = AlphaRangeOf(*bitmap);
    images_[use.image()] = *std::move(bitmap);
  }
  Texture texture{&images_[use.image()], &use,
                  AttributeView(part, fmt::format("TEXCOORD_{}", use.uv_set())).As<glm::vec2>()};
  texture.uvs.resize(Positions(part).size(), glm::vec2(0));
  const double cosine = std::cos(use.rotation_radians()), sine = std::sin(use.rotation_radians());
  for (glm::vec2& uv : texture.uvs) {
    const glm::dvec2 scaled = glm::dvec2(uv) * glm::dvec2(use.scale_u(), use.scale_v());
    uv = glm::clamp(glm::dvec2(cosine * scaled.x + sine * scaled.y + use.offset_u(),
                               cosine * scaled.y - sine * scaled.x + use.offset_v()),
                    -double{kMostRepeats}, double{kMostRepeats});
  }
  return texture;
}

absl::Status Subject::AddPart(const v1::ModelAsset& model, const v1::ModelPart& source,
                              bool tinted) {
  constexpr float kPlainGrey = 0.34F;  // The renderer's, for a part with no material.
  const v1::ModelMaterial& material = MaterialOf(model, source);
  Part& part = parts_.emplace_back();
  part.positions = Positions(source);
  part.normals = Normals(source);
  if (tinted) part.tints = AttributeView(source, "COLOR_0").As<glm::vec3>();
  part.color = {material.base_color().r(), material.base_color().g(), material.base_color().b()};
  if (!source.has_material() && part.tints.empty()) part.color = glm::vec3(kPlainGrey);
  part.color = glm::clamp(part.color, 0.0F, 1.0F);
  for (glm::vec3& tint : part.tints) tint = glm::clamp(tint, 0.0F, 1.0F);
  if (material.has_base_color_texture()) {
    ASSIGN_OR_RETURN(part.colors, LoadTexture(model, source, material.base_color_texture()));
    part.cutoff = CutoffOf(material, alphas_[material.base_color_texture().image()]);
  }
  if (material.has_normal_texture()) {
    ASSIGN_OR_RETURN(part.bumps, LoadTexture(model, source, material.normal_texture()));
    part.tangents = AttributeView(source, "TANGENT").As<glm::vec4>();
    part.bump_scale = std::clamp(material.normal_scale(), -100.0F, 100.0F);
  }
  return absl::OkStatus();
}

void Subject::AddFaces(const v1::ModelPart& source, const Space& space) {
  const std::span<const uint32_t> indices = Indices(source);
  for (size_t i = 0; i < indices.size(); i += 3) {
    const Face face{static_cast<uint32_t>(parts_.size() - 1),
                    {indices[i], indices[i + 1], indices[i + 2]}};
    Patch patch{.places = {glm::vec2(0, 0), glm::vec2(1, 0), glm::vec2(0, 1)},
                .face = static_cast<uint32_t>(faces_.size())};
    for (int k = 0; k < 3; ++k) {
      patch.corners[k] = space.FromModel(parts_.back().positions[face.vertices[k]]);
    }
    const glm::vec3 across =
        glm::cross(patch.corners[1] - patch.corners[0], patch.corners[2] - patch.corners[0]);
    patch.area = glm::length(across) / 2;
    if (patch.area < 1e-14F) continue;
    patch.normal = across / (2 * patch.area);
    faces_.push_back(face);
    patches_.push_back(patch);
  }
}

absl::StatusOr<Subject> Subject::Load(const v1::ModelAsset& model, const Space& space,
                                      bool tinted) {
  Subject subject;
  for (const v1::ModelPart& part : model.parts()) {
    RETURN_IF_ERROR(subject.AddPart(model, part, tinted));
    subject.AddFaces(part, space);
  }
  return subject;
}

bool Subject::Covers(uint32_t face, const glm::vec2& place) const {
  const Part& part = parts_[faces_[face].part];
  const auto alpha = [](const uint8_t* texel) { return static_cast<float>(texel[3]); };
  return part.cutoff == 0 || part.colors.Sample(faces_[face], place, alpha) >= 255 * part.cutoff;
}

float Subject::TexelsOf(const Patch& patch) const {
  const Face& face = faces_[patch.face];
  const Texture& texture = parts_[face.part].colors;
  if (texture.bitmap == nullptr) return 0;
  const glm::vec2 first = texture.UvAt(face, patch.places[0]);
  const glm::vec2 a = texture.UvAt(face, patch.places[1]) - first;
  const glm::vec2 b = texture.UvAt(face, patch.places[2]) - first;
  return std::abs(a.x * b.y - a.y * b.x) / 2 * texture.bitmap->width * texture.bitmap->height;
}

glm::vec3 Subject::ColorAt(uint32_t face, const glm::vec2& place) const {
  const Part& part = parts_[faces_[face].part];
  glm::vec3 color = part.color;
  if (!part.tints.empty()) color *= AtPlace(part.tints, faces_[face], place);
  if (part.colors.bitmap == nullptr) return color;
  const SrgbBytes& srgb = SrgbBytes::Get();
  return color * part.colors.Sample(faces_[face], place, [&](const uint8_t* texel) {
    return glm::vec3(srgb.Decode(texel[0]), srgb.Decode(texel[1]), srgb.Decode(texel[2]));
  });
}

// Without tangents of its own, a face's follow its texture coordinates. A normal map's green points
// up the image, which is toward less V.
glm::vec4 Subject::TangentAt(const Face& face, const glm::vec2& place,
                             const glm::vec3& normal) const {
  const Part& part = parts_[face.part];
  if (!part.tangents.empty()) return AtPlace(part.tangents, face, place);
  const auto [a, b, c] = face.vertices;
  const glm::vec3 ab = part.positions[b] - part.positions[a];
  const glm::vec3 ac = part.positions[c] - part.positions[a];
  const glm::vec2 uv_ab = part.bumps.uvs[b] - part.bumps.uvs[a];
  const glm::vec2 uv_ac = part.bumps.uvs[c] - part.bumps.uvs[a];
  const float turn = glm::sign(uv_ab.x * uv_ac.y - uv_ab.y * uv_ac.x);
  const glm::vec3 right = (ab * uv_ac.y - ac * uv_ab.y) * turn;
  const glm::vec3 up = (ab * uv_ac.x - ac * uv_ab.x) * turn;
  return {right, glm::dot(glm::cross(normal, right), up)};
}

glm::vec3 Subject::NormalAt(uint32_t face, const glm::vec2& place) const {
  const Face& corners = faces_[face];
  const Part& part = parts_[corners.part];
  const glm::vec3 normal =
      DirectionOr(AtPlace(part.normals, corners, place), patches_[face].normal);
  if (part.bumps.bitmap == nullptr) return normal;
  const glm::vec3 bump = part.bumps.Sample(corners, place, [](const uint8_t* texel) {
    return glm::vec3(texel[0], texel[1], texel[2]) / 127.5F - 1.0F;
  });
  const glm::vec4 tangent = TangentAt(corners, place, normal);
  const glm::vec3 up = DirectionOr(glm::cross(normal, glm::vec3(tangent)), glm::vec3(0));
  const glm::vec3 tilt = glm::cross(up, normal) * bump.x + up * (tangent.w < 0 ? -bump.y : bump.y);
  return DirectionOr(tilt * part.bump_scale + normal * bump.z, normal);
}

void Subject::SetCutoff(float cutoff) {
  for (Part& part : parts_) {
    if (part.cutoff > 0) part.cutoff = cutoff;
  }
}

}  // namespace squall::cards
