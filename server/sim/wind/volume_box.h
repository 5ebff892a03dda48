#pragma once

#include <cstddef>
#include <glm/vec3.hpp>

namespace squall {

// Where the volume stands. Its cells are those of a grid fixed to the world's origin.
struct VolumeBox {
  glm::ivec3 cells{0};
  double cell_size = 1;      // m
  glm::ivec3 first_cell{0};  // Of the world's grid, at the corner with the least x, y and z.

  size_t cell_count() const { return static_cast<size_t>(cells.x) * cells.y * cells.z; }
  glm::dvec3 origin() const { return glm::dvec3(first_cell) * cell_size; }

  // A world position, in cells from that corner.
  glm::dvec3 ToCells(const glm::dvec3& position) const {
    return position * (1 / cell_size) - glm::dvec3(first_cell);
  }

  bool operator==(const VolumeBox&) const = default;
};

}  // namespace squall
