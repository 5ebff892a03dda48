// A model made ready to be drawn on the CPU.
#pragma once

#include <array>
#include <glm/geometric.hpp>
#include <map>
#include <vector>

#include "common/assets/attributes.h"
#include "common/assets/bitmap.h"
#include "common/assets/model.h"
#include "squall/v1/bake.pb.h"

namespace squall::cards {

// The work is done about the middle of the source, with its size as the unit.
struct Space {
  explicit Space(const ModelBounds& model);

  glm::vec3 FromModel(const glm::vec3& place) const { return (place - middle) / size; }
  glm::vec3 ToModel(const glm::vec3& place) const { return place * size + middle; }

  ModelBounds bounds;
  glm::vec3 middle;
  float size;
};

template <typename Value>
Value Interpolate(const Value& a, const Value& b, const Value& c, const glm::vec2& place) {
  return a + (b - a) * place.x + (c - a) * place.y;
}

// One of the subject's faces, or a piece of one.
struct Patch {
  std::array<glm::vec3, 3> corners;
  // Where each corner lies in the face: the weights of the face's second and third vertices.
  std::array<glm::vec2, 3> places;
  uint32_t face = 0;
  // Which way it faces, by its winding.
  glm::vec3 normal{0};
  // What is left of it after the alpha test.
  float area = 0;
  // The area, less so far as other patches hide what becomes of it.
  float weight = 0;

  glm::vec3 center() const { return (corners[0] + corners[1] + corners[2]) / 3.0F; }
  // `within` holds the weights of its own second and third corners.
  glm::vec2 PlaceInFace(const glm::vec2& within) const {
    return Interpolate(places[0], places[1], places[2], within);
  }
};

inline glm::vec3 DirectionOr(const glm::vec3& vector, const glm::vec3& otherwise) {
  const float squared = glm::dot(vector, vector);
  return squared > 1e-30F ? vector / std::sqrt(squared) : otherwise;
}

// Whether the renderer would multiply the model's colour by its COLOR_0.
bool IsTinted(const v1::BakeAsset& bake, v1::Model::Mode mode);

// The model must outlive it.
class Subject {
 public:
  struct Face {
    uint32_t part = 0;
    std::array<uint32_t, 3> vertices{};
  };

  static absl::StatusOr<Subject> Load(const v1::ModelAsset& model, const Space& space, bool tinted);

  Subject(Subject&&) = default;
  Subject& operator=(Subject&&) = default;

  // One for each face that has an area.
  const std::vector<Patch>& patches() const { return patches_; }
  const Face& face(uint32_t index) const { return faces_[index]; }

  // Whether the alpha test can cut anything from it.
  bool IsCutOut(uint32_t face) const { return parts_[faces_[face].part].cutoff > 0; }
  bool Covers(uint32_t face, const glm::vec2& place) const;
  // How many texels of its colour texture a patch spans.
  float TexelsOf(const Patch& patch) const;
  // In linear light.
  glm::vec3 ColorAt(uint32_t face, const glm::vec2& place) const;
  // On the face's front, with its normal map.
  glm::vec3 NormalAt(uint32_t face, const glm::vec2& place) const;

  // Replaces that of every material which has one.
  void SetCutoff(float cutoff);

 private:
  struct Texture {
    const Bitmap* bitmap = nullptr;
    const v1::ModelTexture* use = nullptr;
    std::vector<glm::vec2> uvs;

    glm::vec2 UvAt(const Face& face, const glm::vec2& place) const;
    // Bilinear. `read` makes a value of a texel's four bytes.
    template <typename Read>
    auto Sample(const Face& face, const glm::vec2& place, Read read) const;
  };
  struct Part {
    std::span<const glm::vec3> positions;
    std::span<const glm::vec3> normals;
    std::vector<glm::vec3> tints;
    std::vector<glm::vec4> tangents;
    glm::vec3 color{1};
    Texture colors;
    Texture bumps;
    float bump_scale = 1;
    float cutoff = 0;
  };

  Subject() = default;
  absl::StatusOr<Texture> LoadTexture(const v1::ModelAsset& model, const v1::ModelPart& part,
                                      const v1::ModelTexture& use);
  absl::Status AddPart(const v1::ModelAsset& model, const v1::ModelPart& source, bool tinted);
  void AddFaces(const v1::ModelPart& source, const Space& space);
  glm::vec4 TangentAt(const Face& face, const glm::vec2& place, const glm::vec3& normal) const;

  std::map<uint32_t, Bitmap> images_;
  // The least and the most alpha of each image.
  std::map<uint32_t, std::pair<float, float>> alphas_;
  std::vector<Part> parts_;
  std::vector<Face> faces_;
  std::vector<Patch> patches_;
};

}  // namespace squall::cards
