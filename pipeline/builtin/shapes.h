// The few shapes that every generated model is made of.
#pragma once

#include <absl/functional/function_ref.h>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>
#include <string>
#include <vector>

#include "squall/v1/asset.pb.h"

namespace squall::builtin {

// Points at even steps along a curve. `t` runs from 0 at the first to 1 at the last.
struct Curve {
  std::vector<glm::vec3> points;

  glm::vec3 At(float t) const;
  glm::vec3 DirectionAt(float t) const;
};

// Sets off in `direction`. `pull` gives, for each t, how hard it is drawn aside there.
Curve GrowCurve(const glm::vec3& start, glm::vec3 direction, float length, int segments,
                absl::FunctionRef<glm::vec3(float)> pull);

// A strip that shows one tile of a Canvas, with the tile's bottom at the start of its curve.
struct Card {
  glm::vec3 across{1, 0, 0};  // Its front faces across x direction.
  float width = 1;
  float fold = 0;  // Lifts both edges toward the front by this share of the width.
  int tile = 0;
  int tiles = 1;
};

class Mesh {
 public:
  struct Vertex {
    glm::vec3 position{0};
    glm::vec2 uv{0};
    glm::vec3 normal{0};
  };

  // A smooth sheet of quads, whose front is seen with rows going up and columns to the right.
  // Its edges may meet or shrink to points. Returns the new vertices, until the next addition.
  std::span<Vertex> AddSurface(int rows, int columns,
                               absl::FunctionRef<Vertex(int row, int column)> vertex);

  // Its texture goes once around, and repeats along it every `texture_metres`.
  void AddTube(const Curve& curve, int sides, float texture_metres,
               absl::FunctionRef<float(float)> radius);

  std::span<Vertex> AddCard(const Curve& curve, const Card& card);

  std::span<Vertex> AddEllipsoid(const glm::vec3& center, const glm::vec3& radii, int sides);

  size_t vertex_count() const { return vertices_.size(); }

  // Adds a part, and a material for it. Both take the material's name.
  v1::ModelPart& AddTo(v1::ModelAsset& model, v1::ModelMaterial material) const;

 private:
  std::vector<Vertex> vertices_;
  std::vector<uint32_t> indices_;
};

// Turns normals toward the way out from `center`, so that many cards are lit as one soft mass.
void RoundNormals(std::span<Mesh::Vertex> vertices, const glm::vec3& center, float amount);

// `color` is sRGB.
v1::ModelMaterial PlainMaterial(const std::string& name, const glm::vec3& color, float roughness);

// These add the image to the model. A cut-out is masked and two-sided.
v1::ModelMaterial TiledMaterial(v1::ModelAsset& model, const std::string& name, std::string png);
v1::ModelMaterial CutOutMaterial(v1::ModelAsset& model, const std::string& name, std::string png);

}  // namespace squall::builtin
