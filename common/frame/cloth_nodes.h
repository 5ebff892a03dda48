// Reading the nodes of a frame's cloth.
#pragma once

#include <glm/common.hpp>
#include <span>
#include <utility>

#include "common/scene/schema.h"
#include "squall/v1/frame.pb.h"

namespace squall {

// In the world's axes, from the position of the cloth's placement.
inline std::span<const glm::vec3> NodesIn(const v1::ClothState& cloth) {
  return {reinterpret_cast<const glm::vec3*>(cloth.nodes().data()),
          static_cast<size_t>(cloth.nodes_size() / 3)};
}

// The least and the greatest corner around them, in the world.
inline std::pair<glm::dvec3, glm::dvec3> BoxAround(const v1::ClothState& cloth) {
  const std::span<const glm::vec3> nodes = NodesIn(cloth);
  glm::vec3 low = nodes.empty() ? glm::vec3(0) : nodes.front(), high = low;
  for (const glm::vec3& node : nodes) {
    low = glm::min(low, node);
    high = glm::max(high, node);
  }
  const glm::dvec3 origin = ToVector(cloth.placement().position());
  return {origin + glm::dvec3(low), origin + glm::dvec3(high)};
}

}  // namespace squall
