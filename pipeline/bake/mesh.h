// A model as the baker sees it: welded points, in connected pieces.
#pragma once

#include <array>
#include <cstdint>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <limits>
#include <vector>

#include "squall/v1/asset.pb.h"

namespace squall::bake {

inline constexpr uint32_t kNone = std::numeric_limits<uint32_t>::max();
inline constexpr float kFar = std::numeric_limits<float>::max();

struct Box {
  glm::vec3 min{kFar};
  glm::vec3 max{-kFar};

  void Add(const glm::vec3& point) {
    min = glm::min(min, point);
    max = glm::max(max, point);
  }
  void Add(const Box& box) {
    min = glm::min(min, box.min);
    max = glm::max(max, box.max);
  }
  glm::vec3 size() const { return max - min; }
  glm::vec3 center() const { return (min + max) * 0.5F; }
  float diagonal() const { return glm::length(size()); }
};

using Triangle = std::array<uint32_t, 3>;
// Two points that count as neighbours, though no edge joins them.
using Link = std::array<uint32_t, 2>;
using Indices = std::vector<uint32_t>;

struct Piece {
  Indices points;
  Indices triangles;
  uint32_t part = 0;  // That of its first triangle.
  Box box;
  float area = 0;
  // 1 for a flat sheet, a half for a tube and a third for a ball.
  float flatness = 1;
  // The share of its edges that have a triangle on one side only.
  float openness = 1;
};

struct Mesh {
  std::vector<glm::vec3> points;
  std::vector<Triangle> triangles;
  std::vector<Link> links;
  std::vector<Piece> pieces;
  Indices piece_of_point;
  // For each part, the point of each vertex; kNone if no triangle uses the vertex.
  std::vector<Indices> point_of_vertex;
  Box box;

  uint32_t PieceOfTriangle(uint32_t triangle) const {
    return piece_of_point[triangles[triangle][0]];
  }
  Box BoxOf(const Indices& some_pieces) const;
  glm::vec3 Middle(const Indices& some_points) const;
};

// Vertices at one place become one point, which closes UV seams and hard edges. Only parts of the
// same `layer` are welded or merged, so a leaf that touches its twig is still a piece of its own.
// Pieces within `merge` of each other become one.
Mesh WeldMesh(const v1::ModelAsset& model, const std::vector<int>& layer_of_part, float merge);

}  // namespace squall::bake
