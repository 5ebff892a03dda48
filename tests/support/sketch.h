// Small models with known measurements, for tests and benchmarks of baking and bending.
#pragma once

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>
#include <string>
#include <vector>

#include "common/assets/attributes.h"

namespace squall {

// The triangles of one part.
class Sketch {
 public:
  // A sheet from `root` to `root + along`, centred across. V runs from 0 at the root to 1.
  Sketch& Card(const glm::vec3& root, const glm::vec3& along, const glm::vec3& across, int rows = 4,
               int columns = 2) {
    const glm::vec3 normal = glm::normalize(glm::cross(across, along));
    return Grid(rows, columns, [&](float u, float v) {
      positions_.push_back(root + along * v + across * (u - 0.5F));
      normals_.push_back(normal);
    });
  }

  // An open tube, whose first and last columns of vertices lie on each other, as at a UV seam.
  Sketch& Tube(const glm::vec3& root, const glm::vec3& along, float radius, int rows = 8) {
    constexpr int kSides = 6;
    const glm::vec3 first = glm::normalize(glm::cross(along, glm::vec3(0.01F, 0.02F, 1)));
    const glm::vec3 second = glm::normalize(glm::cross(along, first));
    return Grid(rows, kSides, [&](float u, float v) {
      const float angle = 2 * std::numbers::pi_v<float> * (u < 1 ? u : 0);
      normals_.push_back(first * std::cos(angle) + second * std::sin(angle));
      positions_.push_back(root + along * v + normals_.back() * radius);
    });
  }

  v1::ModelPart& AddTo(v1::ModelAsset& model, const std::string& name, bool cut_out) const {
    v1::ModelPart& part = *model.add_parts();
    part.set_material(model.materials_size());
    v1::ModelMaterial& material = *model.add_materials();
    material.set_name(name);
    material.set_double_sided(true);
    if (cut_out) material.set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
    SetAttribute(part, "POSITION", positions_);
    SetAttribute(part, "NORMAL", normals_);
    SetAttribute(part, "TEXCOORD_0", uvs_);
    part.mutable_indices()->Add(indices_.begin(), indices_.end());
    return part;
  }

  v1::ModelAsset Model(const std::string& name = "a", bool cut_out = true) const {
    v1::ModelAsset model;
    AddTo(model, name, cut_out);
    return model;
  }

 private:
  template <typename AddVertex>
  Sketch& Grid(int rows, int columns, AddVertex add_vertex) {
    for (int row = 0; row <= rows; ++row) {
      for (int column = 0; column <= columns; ++column) {
        const auto at = static_cast<uint32_t>(positions_.size());
        uvs_.emplace_back(static_cast<float>(column) / columns, static_cast<float>(row) / rows);
        add_vertex(uvs_.back().x, uvs_.back().y);
        if (row == rows || column == columns) continue;
        const uint32_t above = at + columns + 1;
        indices_.insert(indices_.end(), {at, at + 1, above + 1, at, above + 1, above});
      }
    }
    return *this;
  }

  std::vector<glm::vec3> positions_;
  std::vector<glm::vec3> normals_;
  std::vector<glm::vec2> uvs_;
  std::vector<uint32_t> indices_;
};

// A trunk 8 m tall. At 4 m a branch runs 3 m toward +X and at 5 m one runs toward -X. Half-way
// along each, a twig runs 1 m toward +Z. Part 0 is the wood. Part 1 has a leaf at the tip of each
// twig, growing from one of the twig's own vertices.
inline v1::ModelAsset SketchTree() {
  Sketch wood, leaves;
  wood.Tube({0, 0, 0}, {0, 8, 0}, 0.1F, 16);
  for (const glm::vec3 tip : {glm::vec3(3, 4, 0), glm::vec3(-3, 5, 0)}) {
    const glm::vec3 root(tip.x / 30, tip.y, 0), middle = (root + tip) / 2.0F;
    wood.Tube(root, tip - root, 0.03F).Tube(middle + glm::vec3(0, 0, 0.03F), {0, 0, 1}, 0.01F, 4);
    const glm::vec3 twig_tip = Positions(wood.Model().parts(0)).back();
    leaves.Card(twig_tip, {0, 0.1F, 0.4F}, {0.2F, 0, 0});
  }
  v1::ModelAsset model;
  wood.AddTo(model, "a", false);
  leaves.AddTo(model, "b", true);
  return model;
}

}  // namespace squall
