// A model as a fog, whose density is its surface area.
#pragma once

#include <algorithm>
#include <glm/common.hpp>
#include <glm/vector_relational.hpp>
#include <vector>

#include "client/render/vertex_data.h"

namespace squall::render {

inline constexpr int kFogSide = 16;

// One value for each cell of a cube around the model.
class FogGrid {
 public:
  static bool Holds(const glm::ivec3& cell) {
    return glm::all(glm::lessThan(glm::uvec3(cell), glm::uvec3(kFogSide)));
  }

  static glm::vec3 InCells(const ModelBounds& bounds, const glm::vec3& position) {
    const float longest = std::max({bounds.size().x, bounds.size().y, bounds.size().z, 1e-20F});
    return (position - bounds.min) * (kFogSide / longest);
  }

  // Adds the area of a range's triangles, less what an alpha test is likely to cut away.
  void Add(const ModelBounds& bounds, const MeshData& mesh, const MeshRange& range);

  float& operator[](const glm::ivec3& cell) { return values_[IndexOf(cell)]; }
  float operator[](const glm::ivec3& cell) const { return values_[IndexOf(cell)]; }

  float Blended(const glm::vec3& at) const {
    const glm::vec3 from_centers = at - 0.5F;
    const glm::vec3 low = glm::floor(from_centers);
    float sum = 0;
    for (int i = 0; i < 8; ++i) {
      const glm::vec3 cell = low + glm::vec3(i & 1, i >> 1 & 1, i >> 2);
      const glm::vec3 weights = 1.0F - glm::abs(from_centers - cell);
      sum += (*this)[cell] * weights.x * weights.y * weights.z;
    }
    return sum;
  }

 private:
  static size_t IndexOf(const glm::ivec3& cell) {
    const glm::ivec3 inside = glm::clamp(cell, 0, kFogSide - 1);
    return (inside.z * kFogSide + inside.y) * kFogSide + inside.x;
  }

  std::vector<float> values_ = std::vector<float>(size_t{kFogSide} * kFogSide * kFogSide);
};

}  // namespace squall::render
