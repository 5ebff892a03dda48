#include "server/sim/motion.h"

#include <cmath>
#include <limits>

#include "common/scene/schema.h"
#include "common/scene/transform.h"

namespace squall {

void Motion::Place(const glm::dvec3& position, bool jumped) {
  if (jumped) stepped_ = position - (position_ - stepped_);
  position_ = position;
}

bool Motion::Step(const glm::dvec3& position, bool jumped, uint32_t tick_rate) {
  velocity_ = (position - stepped_) * static_cast<double>(tick_rate);
  position_ = stepped_ = position;
  if (!jumped && LengthOf(velocity_) <= kFastestMove) return false;
  velocity_ = glm::dvec3(0);
  return true;
}

void Motion::AddTo(StateHash& hash) const {
  hash.Add(stepped_);
  hash.Add(velocity_);
}

void Motion::Save(v1::MotionState* state) const {
  SetVector(state->mutable_position(), stepped_);
  SetVector(state->mutable_velocity(), velocity_);
}

absl::Status Motion::Restore(const v1::MotionState& state) {
  ASSIGN_OR_RETURN(stepped_, RestoreVector(state.position(), std::numeric_limits<double>::max()));
  ASSIGN_OR_RETURN(velocity_, RestoreVector(state.velocity(), kFastestMove));
  return absl::OkStatus();
}

absl::StatusOr<glm::dvec3> RestoreVector(const v1::Vec3& saved, double limit) {
  const glm::dvec3 vector = ToVector(saved);
  const bool fits =
      std::abs(vector.x) <= limit && std::abs(vector.y) <= limit && std::abs(vector.z) <= limit;
  if (!fits) return Damaged("a saved vector is out of range");
  return vector;
}

absl::Status ParseState(std::string_view data, google::protobuf::Message& state) {
  if (state.ParseFromArray(data.data(), static_cast<int>(data.size()))) return absl::OkStatus();
  return Damaged("the saved state cannot be parsed");
}

absl::Status CheckSavedCount(int saved, size_t expected) {
  if (static_cast<size_t>(saved) == expected) return absl::OkStatus();
  return Damaged("the saved state has {} entities, and its scene {}", saved, expected);
}

}  // namespace squall
