// What the bakers for each shape take, and what they make.
#pragma once

#include <vector>

#include "pipeline/bake/mesh.h"
#include "squall/v1/scene.pb.h"

namespace squall::bake {

struct Job {
  const v1::ModelAsset& model;
  const v1::BakeSettings& settings;
  const Mesh& mesh;
  // Pieces that move on their own, and the trunk, skin or frame that holds them.
  Indices moving;
  Indices fixed;
  // For each point. Each is empty unless the settings call for it.
  std::vector<bool> tagged;
  std::vector<glm::vec2> uvs;
};

// A branch, or a twig on one.
struct Bone {
  glm::vec3 origin{0};
  glm::vec3 tip{0};
  uint32_t parent = kNone;
};

// How one point moves. As it starts, it does not.
struct PointBinding {
  glm::vec3 pivot{0};
  float mask = 0;
  float reach = 0;         // How far from its pivot the freest point of its piece is.
  float edge = 0;          // 0 on the core of its piece, and 1 furthest from it.
  uint32_t group = kNone;  // Points with the same one flutter as one leaf.
  glm::vec3 foot{0};
  float share = 0;  // How far along the trunk it is.
  float trunk_length = 0;
  uint32_t bone = kNone;
};

struct Binding {
  explicit Binding(const Mesh& mesh) : points(mesh.points.size()) {
    for (size_t i = 0; i < points.size(); ++i) points[i].pivot = points[i].foot = mesh.points[i];
  }

  std::vector<PointBinding> points;
  std::vector<Bone> bones;
};

// Plants grow from the ground, and their leaves from any wood.
Binding BindPlant(const Job& job);
// Banners, capes and sails.
Binding BindHanging(const Job& job);
// Hair turns about the nearest place on the scalp.
Binding BindHair(const Job& job);
// Each card of fur or of a beard turns about its own root, by as much as it stands off the skin.
Binding BindFur(const Job& job);

}  // namespace squall::bake
