// The mesh that a cloth is drawn as, skinned to its nodes.
#pragma once

#include <glm/mat4x4.hpp>

#include "client/render/vertex_data.h"
#include "common/cloth/pattern.h"

namespace squall::render {

// Both levels of detail follow the same nodes, and differ by a small share of a node's spacing.
enum class ClothDetail { kCoarse, kFine };

// In the cloth's own space. Its joints are the nodes.
struct ClothMesh {
  // What it has its materials from.
  RiggedModel source;
  MeshData mesh;
  // The nodes as the mesh has them at rest: the cloth's own, but for a rope, which is straight.
  std::shared_ptr<const ClothPattern> rest;
  // The furthest that a vertex is from a node that moves it.
  float reach = 0;
};

// `model` is the cloth's, if it has one.
ClothMesh BuildClothMesh(std::shared_ptr<const ClothPattern> pattern, const v1::Cloth& settings,
                         const RiggedModel* model, ClothDetail detail);

// A matrix for each node, from that mesh to the world's axes at the cloth's position.
std::vector<glm::mat4> ClothJoints(const ClothPattern& rest, std::span<const glm::vec3> nodes,
                                   const glm::mat3& carried);

}  // namespace squall::render
