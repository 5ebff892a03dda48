#pragma once

#include <glm/glm.hpp>

#include "absl/status/statusor.h"
#include "squall/v1/game.pb.h"

namespace squall {

// Between a game's axes and units, and ours.
class GameSpace {
 public:
  static absl::StatusOr<GameSpace> Of(const v1::GameSetup& setup);

  // For positions and velocities alike.
  glm::dvec3 ToOurs(const glm::dvec3& theirs) const { return axes_ * theirs * metres_per_unit_; }
  glm::dvec3 ToTheirs(const glm::dvec3& ours) const { return ours * axes_ / metres_per_unit_; }
  // A quaternion as x, y, z and w, which comes back 1 long.
  glm::dvec4 TurnToOurs(const glm::dvec4& theirs) const;

 private:
  glm::dmat3 axes_{1};
  double metres_per_unit_ = 1;
  double handedness_ = 1;
};

}  // namespace squall
