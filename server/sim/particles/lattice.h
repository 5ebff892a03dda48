// The wind that zones, obstacles and far motors make, sampled around an emitter's particles.
#pragma once

#include <vector>

#include "server/sim/wind/wind_field.h"

namespace squall {

// Shelter takes rays and hulls, which is too much to do for each particle. A node's value depends
// only on its place, so keeping nodes from one tick to the next changes no result.
class WindLattice {
 public:
  // Covers a box with about `most_nodes`, a power of two metres apart on the world's grid.
  // `version` changes whenever the wind's surroundings do.
  void Update(const WindField& wind, uint64_t version, const glm::dvec3& low,
              const glm::dvec3& high, int most_nodes);

  const VolumeBox& box() const { return box_; }
  // The mean ambient wind, and the amount of its gusts.
  const std::vector<glm::vec4>& ambient() const { return ambient_; }
  // Empty if no motor reaches the box.
  const std::vector<glm::vec4>& far() const { return far_; }

 private:
  glm::dvec3 PlaceOf(const glm::ivec3& node) const;
  void UpdateFar(const WindField& wind);

  VolumeBox box_;
  uint64_t version_ = 0;
  std::vector<glm::vec4> ambient_;
  std::vector<glm::vec4> spare_;
  std::vector<glm::vec4> far_;
};

// Of all that the lattice's ambient wind depends on, besides models' shapes.
uint64_t VersionOf(const Surroundings& surroundings);

}  // namespace squall
