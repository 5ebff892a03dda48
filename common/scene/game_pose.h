// The numbers of an ActorPose. They feed state, so only exact operations are used.
#pragma once

#include <glm/glm.hpp>
#include <span>

#include "common/scene/transform.h"

namespace squall {

inline constexpr int kNumbersInJoint = 7;
inline constexpr double kJointStepsPerMetre = 1000;
inline constexpr double kJointStepsPerQuaternion = 4096;
// No joint is further from its actor than this many steps.
inline constexpr int kMostJointSteps = 1 << 24;

inline std::span<const float> SpanOf(const google::protobuf::RepeatedField<float>& numbers) {
  return {numbers.data(), static_cast<size_t>(numbers.size())};
}

// The steps that a whole unit of a joint's `index`th number takes.
inline double JointSteps(size_t index) {
  return index % kNumbersInJoint < 3 ? kJointStepsPerMetre : kJointStepsPerQuaternion;
}

// `q` is x, y, z and w, of any length. Zeros give no turn.
inline glm::dmat3 RotationOf(const glm::dvec4& q) {
  const double squared = q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w;
  const double s = squared > 0 ? 2 / squared : 0;
  return {
      {1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y + q.z * q.w), s * (q.x * q.z - q.y * q.w)},
      {s * (q.x * q.y - q.z * q.w), 1 - s * (q.x * q.x + q.z * q.z), s * (q.y * q.z + q.x * q.w)},
      {s * (q.x * q.z + q.y * q.w), s * (q.y * q.z - q.x * q.w), 1 - s * (q.x * q.x + q.y * q.y)}};
}

// One joint of a list in metres, relative to its actor.
inline Transform JointAt(std::span<const float> numbers, size_t joint) {
  const float* const n = &numbers[kNumbersInJoint * joint];
  return {{n[0], n[1], n[2]}, RotationOf({n[3], n[4], n[5], n[6]})};
}

}  // namespace squall
