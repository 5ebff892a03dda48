#pragma once

#include <glm/vec3.hpp>

#include "common/base/status.h"
#include "server/sim/state_hash.h"
#include "squall/v1/state.pb.h"

namespace squall {

// A move faster than this, in m/s, is a jump.
inline constexpr double kFastestMove = 300;

// Turns the places where something is put into its velocity. A jump gives none.
class Motion {
 public:
  Motion() = default;
  explicit Motion(const glm::dvec3& position) : position_(position), stepped_(position) {}

  // An edit has moved it. That shows at once, and counts toward the next step's velocity.
  void Place(const glm::dvec3& position, bool jumped);

  // Ends a tick at `position`. Returns whether it jumped there, by `jumped` or by its speed.
  bool Step(const glm::dvec3& position, bool jumped, uint32_t tick_rate);

  const glm::dvec3& position() const { return position_; }
  const glm::dvec3& velocity() const { return velocity_; }

  // Whether a step that leaves it where it is would change nothing.
  bool IsAtRest() const { return position_ == stepped_ && velocity_ == glm::dvec3(0); }

  void AddTo(StateHash& hash) const;
  void Save(v1::MotionState* state) const;
  absl::Status Restore(const v1::MotionState& state);

 private:
  glm::dvec3 position_{0};
  glm::dvec3 stepped_{0};  // Where the last step left it.
  glm::dvec3 velocity_{0};
};

// For restoring: fails unless each part is a number no larger than `limit`.
absl::StatusOr<glm::dvec3> RestoreVector(const v1::Vec3& saved, double limit);

// Parses a system's saved state.
absl::Status ParseState(std::string_view data, google::protobuf::Message& state);
absl::Status CheckSavedCount(int saved, size_t expected);

}  // namespace squall
