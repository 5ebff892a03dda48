#include "server/service/game/game_frame.h"

#include <cmath>

#include "common/base/status.h"
#include "common/scene/access.h"
#include "common/scene/game_pose.h"

namespace squall {
namespace {

constexpr double kFarthestPlace = 1e7;  // m
constexpr size_t kMostGameActors = 4096;

bool IsWithin(const glm::dvec3& point, double reach) {
  return glm::all(glm::lessThanEqual(glm::abs(point), glm::dvec3(reach)));
}

absl::StatusOr<Subject> SubjectOf(const std::string& text, bool may_be_actor) {
  ASSIGN_OR_RETURN(const Path path, ParsePath(text));
  const int section = path.IsEntity() ? path.subject().field_number : 0;
  if (section == v1::Scene::kEffectsFieldNumber || section == v1::Scene::kMotorsFieldNumber ||
      section == v1::Scene::kProbesFieldNumber ||
      (may_be_actor && section == v1::Scene::kActorsFieldNumber)) {
    return path.subject();
  }
  return BadInput("{} must name an effect, a motor or a probe", Quote(text));
}

}  // namespace

absl::StatusOr<Stance> FrameReader::ReadStance(const glm::dvec3& position,
                                               std::span<const float> turn, double reach) const {
  if (!turn.empty() && turn.size() != 4) return BadInput("a rotation is four numbers");
  const glm::dvec4 quaternion =
      turn.empty() ? glm::dvec4(0) : glm::dvec4(turn[0], turn[1], turn[2], turn[3]);
  const glm::dvec3 place = space_.ToOurs(position);
  if (!std::isfinite(glm::length(quaternion))) return BadInput("a rotation must be finite");
  if (!IsWithin(place, reach)) return BadInput("a position must be finite, and within {} m", reach);
  return Stance{place, space_.TurnToOurs(quaternion)};
}

absl::StatusOr<TimedPose> FrameReader::ReadPose(const v1::GamePose& pose) {
  constexpr double kFarthestJoint = kMostJointSteps / kJointStepsPerMetre / 2;
  auto& names = joint_names_[pose.actor()];
  if (joint_names_.size() > kMostGameActors) {
    return BadInput("a game has at most {} actors; remove those that have gone", kMostGameActors);
  }
  if (names == nullptr || !pose.joint_names().empty()) {
    names = std::make_shared<std::vector<std::string>>(pose.joint_names().begin(),
                                                       pose.joint_names().end());
  }
  const std::span<const float> numbers = SpanOf(pose.joints());
  if (!numbers.empty() && numbers.size() != kNumbersInJoint * names->size()) {
    return BadInput("it has {} numbers for {} joint_names; each takes {}", numbers.size(),
                    names->size(), kNumbersInJoint);
  }
  TimedPose read{.joint_names = names, .teleport = pose.teleport()};
  ASSIGN_OR_RETURN(read.stance,
                   ReadStance(ToVector(pose.position()), SpanOf(pose.rotation()), kFarthestPlace));
  read.joints.reserve(names->size());
  for (size_t i = 0; i < numbers.size(); i += kNumbersInJoint) {
    const glm::dvec3 position(numbers[i], numbers[i + 1], numbers[i + 2]);
    ASSIGN_OR_RETURN(read.joints.emplace_back(),
                     ReadStance(position, numbers.subspan(i + 3, 4), kFarthestJoint));
  }
  return read;
}

absl::StatusOr<GameEvent> FrameReader::ReadSpawn(const v1::GameSpawn& spawn) const {
  ASSIGN_OR_RETURN(Subject subject, SubjectOf(spawn.path(), /*may_be_actor=*/false));
  ASSIGN_OR_RETURN(const Stance stance, ReadStance(ToVector(spawn.position()),
                                                   SpanOf(spawn.rotation()), kFarthestPlace));
  Value value;
  auto& fields = *(*value.mutable_struct_value() = spawn.fields()).mutable_fields();
  if (spawn.has_position()) fields["position"] = VectorValue(stance.position);
  if (!spawn.rotation().empty())
    fields["rotation"] = VectorValue(EulerAnglesOf(RotationOf(stance.turn)));
  return GameEvent{.subject = std::move(subject),
                   .change = SetChange(spawn.path(), std::move(value))};
}

absl::StatusOr<CheckedFrame> FrameReader::Read(const v1::GameFrame& frame) {
  constexpr double kLongestGap = 3600;  // s
  constexpr int kMostEvents = 1024, kMostPoints = 65'536;
  const double gap = last_time_ ? frame.time() - *last_time_ : 1;
  if (!std::isfinite(frame.time()) || !(gap > 0 && gap <= kLongestGap)) {
    return BadInput("a frame's time must be later than the last, by an hour at most");
  }
  last_time_ = frame.time();
  if (frame.spawns_size() + frame.removals_size() > kMostEvents) {
    return BadInput("a frame has at most {} spawns and removals", kMostEvents);
  }
  if (frame.points_size() % 3 != 0 || frame.points_size() > 3 * kMostPoints) {
    return BadInput("a frame has at most {} points, of three numbers each", kMostPoints);
  }

  CheckedFrame checked{.time = frame.time()};
  for (const std::string& path : frame.removals()) {
    ASSIGN_OR_RETURN(const Subject subject, SubjectOf(path, /*may_be_actor=*/true));
    if (subject.field_number == v1::Scene::kActorsFieldNumber) joint_names_.erase(subject.name);
    checked.events.push_back({.subject = subject, .change = RemoveChange(path)});
  }
  for (const v1::GamePose& pose : frame.poses()) {
    absl::StatusOr<TimedPose> read = ReadPose(pose);
    if (!read.ok()) return WithContext("the pose of " + Quote(pose.actor()), read.status());
    read->time = frame.time();
    checked.poses[pose.actor()] = *std::move(read);
  }
  for (const v1::GameSpawn& spawn : frame.spawns()) {
    ASSIGN_OR_RETURN(checked.events.emplace_back(), ReadSpawn(spawn));
  }
  for (GameEvent& event : checked.events) event.time = frame.time();
  for (int i = 0; i < frame.points_size(); i += 3) {
    checked.points.push_back(
        space_.ToOurs({frame.points(i), frame.points(i + 1), frame.points(i + 2)}));
    if (!IsWithin(checked.points.back(), kFarthestPlace)) {
      return BadInput("a point must be finite, and within {} m", kFarthestPlace);
    }
  }
  return checked;
}

}  // namespace squall
