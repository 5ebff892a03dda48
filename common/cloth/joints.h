// Every node is a joint, to which a finer mesh or an outer layer is skinned.
#pragma once

#include <glm/mat3x3.hpp>

#include "common/cloth/pattern.h"

namespace squall {

// Two unit vectors along the cloth at a node, and its normal; or zeros where it has no area.
// `place_of` gives any node's position.
template <typename PlaceOf>
glm::mat3 AxesAt(const ClothNode& node, const PlaceOf& place_of) {
  const auto unit = [](const glm::vec3& vector) {
    const float square = glm::dot(vector, vector);
    return square > 1e-24F ? vector / std::sqrt(square) : glm::vec3(0);
  };
  const glm::vec3 across = unit(place_of(node.across[1]) - place_of(node.across[0]));
  const glm::vec3 along = unit(place_of(node.along[1]) - place_of(node.along[0]));
  // These two are square to each other however the cloth has sheared, and favour neither pair.
  const glm::vec3 first = unit(across + along), second = unit(along - across);
  return {first, second, glm::cross(first, second)};
}

// Binds points in a pattern's space to its nodes. The pattern must outlive it.
class ClothBinder {
 public:
  explicit ClothBinder(const ClothPattern& pattern)
      : pattern_(pattern), tree_(pattern.sheet.points) {}

  // The nearest node, and others that are near that along the cloth.
  Blend4 Bind(const glm::vec3& point) const;

 private:
  const ClothPattern& pattern_;
  PointTree tree_;
};

// For each node, how it has turned from rest to `places`. Where that cannot be told, it has turned
// as `carried` has.
std::vector<glm::mat3> TurnsOfNodes(const ClothPattern& pattern, std::span<const glm::vec3> places,
                                    const glm::mat3& carried);

}  // namespace squall
