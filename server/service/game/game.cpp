#include "server/service/game/game.h"

#include <algorithm>
#include <cmath>

#include "common/base/status.h"
#include "common/scene/access.h"
#include "common/scene/game_pose.h"
#include "server/sim/actors/actor_system.h"
#include "server/sim/wind/wind_field.h"

namespace squall {
namespace {

// A paused stage takes in frames and plays none.
constexpr size_t kMostWaitingPoses = 512;
constexpr size_t kMostWaitingEvents = 4096;

Stance StanceBetween(const Stance& from, const Stance& to, double share) {
  const glm::dvec4 turn = glm::dot(from.turn, to.turn) < 0 ? -to.turn : to.turn;
  return {from.position + (to.position - from.position) * share,
          glm::normalize(from.turn + (turn - from.turn) * share)};
}

TimedPose PoseAt(double time, std::deque<TimedPose>& track) {
  bool teleport = false;
  for (; track.size() > 1 && track[1].time <= time; track.pop_front())
    teleport |= track[0].teleport;
  TimedPose pose = track.front();
  pose.teleport = std::exchange(track.front().teleport, false) || teleport;
  if (track.size() == 1 || track[1].teleport) return pose;
  const TimedPose& next = track[1];
  const double share = std::max((time - pose.time) / (next.time - pose.time), 0.0);
  pose.stance = StanceBetween(pose.stance, next.stance, share);
  if (pose.joints.size() != next.joints.size() ||
      (pose.joint_names != next.joint_names && *pose.joint_names != *next.joint_names))
    return pose;
  for (size_t i = 0; i < pose.joints.size(); ++i) {
    pose.joints[i] = StanceBetween(pose.joints[i], next.joints[i], share);
  }
  return pose;
}

v1::ActorPose Rounded(const TimedPose& pose) {
  v1::ActorPose rounded;
  SetVector(rounded.mutable_position(), pose.stance.position);
  for (int i = 0; i < 4; ++i) rounded.add_rotation(static_cast<float>(pose.stance.turn[i]));
  for (const auto& [position, turn] : pose.joints) {
    for (int i = 0; i < kNumbersInJoint; ++i) {
      const double number = i < 3 ? position[i] : turn[i - 3];
      rounded.add_joints(static_cast<int>(std::lround(number * JointSteps(i))));
    }
  }
  return rounded;
}

}  // namespace

Game::Game(const v1::GameSetup& setup, const GameSpace& space, Line line)
    : name_(setup.name()),
      steps_(setup.steps()),
      space_(space),
      line_(std::move(line)),
      clock_(setup.has_delay() ? setup.delay() : 0.06) {}

void Game::AddPose(const std::string& actor, TimedPose pose) {
  std::deque<TimedPose>& track = tracks_[actor];
  // It has stood still through the frames that left it out.
  if (!track.empty() && track.back().time < last_frame_time_) {
    TimedPose held = track.back();
    held.time = last_frame_time_;
    held.teleport = false;
    track.push_back(std::move(held));
  }
  track.push_back(std::move(pose));
  while (track.size() > kMostWaitingPoses) {
    track.pop_front();
    track.front().teleport = true;
  }
}

void Game::Receive(CheckedFrame frame) {
  for (auto& [actor, pose] : frame.poses) AddPose(actor, std::move(pose));
  for (GameEvent& event : frame.events) {
    if (events_.size() < kMostWaitingEvents) {
      events_.push_back(std::move(event));
    } else {
      Refuse(
          BadInput("{} spawns and removals are waiting for the stage to play", kMostWaitingEvents));
    }
  }
  questions_.push_back({frame.time, std::move(frame.points)});
  clock_.Hear(frame.time);
  last_frame_time_ = frame.time;
}

v1::Edit Game::PoseEdit(const std::string& actor, const World& world, bool jumped) {
  std::deque<TimedPose>& track = tracks_.at(actor);
  v1::Edit edit;
  if (track.front().time > clock_.now()) return edit;
  const TimedPose timed = PoseAt(clock_.now(), track);
  const Subject subject{v1::Scene::kActorsFieldNumber, actor};
  owned_.insert(subject);
  const v1::Actor* known = FindEntity(world.scene().effective().actors(), actor);
  if (known == nullptr) *edit.add_changes() = SetChange(subject.path(), EmptyObject());
  if (!timed.joints.empty() &&
      (known == nullptr || !std::ranges::equal(known->joints(), *timed.joint_names))) {
    Value names;
    for (const std::string& name : *timed.joint_names)
      *names.mutable_list_value()->add_values() = TextValue(name);
    *edit.add_changes() = SetChange(subject.path() + ".joints", std::move(names));
  }

  v1::ActorPose pose = Rounded(timed);
  const v1::ActorPose* last = edit.changes().empty() ? world.actors().GamePoseOf(actor) : nullptr;
  if (last != nullptr && last->SerializeAsString() == pose.SerializeAsString()) return edit;
  // Once a second they come whole, which mends a playback whose overrides have lost the thread.
  if (last != nullptr && last->joints_size() == pose.joints_size() &&
      world.tick() % world.clock().tick_rate != 0) {
    pose.set_relative(true);
    for (int i = 0; i < pose.joints_size(); ++i)
      pose.set_joints(i, pose.joints(i) - last->joints(i));
  }
  pose.set_actor(actor);
  pose.set_teleport(timed.teleport || jumped);
  *edit.add_poses() = std::move(pose);
  return edit;
}

absl::StatusOr<v1::Edit> Game::SpawnEdit(const GameEvent& event, const World& world) {
  const Subject& subject = event.subject;
  if (HasSubject(world.scene().current(), subject) && !owned_.contains(subject)) {
    return BadInput("{} is there already, and is not this game's", subject.path());
  }
  owned_.insert(subject);
  v1::Edit edit;
  *edit.add_changes() = event.change;
  return edit;
}

void Game::Act(const SturdyWorld& stage, ApplyEdit apply) {
  if (!clock_.has_heard()) return;
  const World& world = *stage;  // Until the first edit.
  if (steps_) clock_.Step(world.clock().dt());
  const bool jumped = !steps_ && clock_.Follow(world.clock().dt());
  std::erase_if(owned_, [&](const Subject& subject) {
    return !HasSubject(world.scene().current(), subject);
  });

  std::vector<GameEvent> events;
  // As in GameClock::Reaches.
  const double now = clock_.now() + world.clock().dt() * 0.001;
  for (; !events_.empty() && events_.front().time <= now; events_.pop_front()) {
    const GameEvent& event = events.emplace_back(std::move(events_.front()));
    const auto track = tracks_.find(event.subject.name);
    if (event.subject.field_number != v1::Scene::kActorsFieldNumber || track == tracks_.end())
      continue;
    std::erase_if(track->second, [&](const TimedPose& pose) { return pose.time <= event.time; });
    if (track->second.empty()) tracks_.erase(track);
  }
  std::vector<v1::Edit> parts;
  for (const auto& [actor, track] : tracks_) parts.push_back(PoseEdit(actor, world, jumped));
  for (const GameEvent& event : events) {
    if (event.change.has_set()) {
      absl::StatusOr<v1::Edit> edit = SpawnEdit(event, *stage);
      Refuse(edit.status());
      if (edit.ok()) parts.push_back(*std::move(edit));
    } else if (owned_.erase(event.subject) > 0) {
      // What goes depends on what has come before it.
      ApplyTogether(std::exchange(parts, {}), apply);
      Dismiss(stage, {event.subject}, apply);
    }
  }
  ApplyTogether(std::move(parts), apply);
}

void Game::ApplyTogether(std::vector<v1::Edit> parts, ApplyEdit apply) {
  v1::Edit whole;
  for (v1::Edit& part : parts) {
    part.set_transient(true);
    whole.MergeFrom(part);
  }
  // One bad spawn must not freeze every actor.
  if (apply(whole).ok()) return;
  for (const v1::Edit& part : parts) {
    const absl::Status status = apply(part);
    Refuse(status);
    if (!status.ok() && !part.poses().empty()) tracks_.erase(part.poses(0).actor());
  }
}

void Game::Refuse(const absl::Status& status) {
  constexpr size_t kMostTold = 16;
  if (!status.ok() && refusals_.size() < kMostTold) refusals_.insert(MessageOf(status));
}

void Game::Answer(const World& world) {
  for (; !questions_.empty(); questions_.pop_front()) {
    const auto& [time, points] = questions_.front();
    if (steps_ && clock_.Reaches(time, world.clock().dt())) return;
    v1::DriveResponse response;
    response.set_time(time);
    response.set_tick(world.tick());
    std::vector<glm::vec3> winds(points.size());
    world.wind().Sample(points, winds);
    for (const glm::vec3& wind : winds) {
      const glm::vec3 theirs = space_.ToTheirs(wind);
      response.mutable_winds()->Add(&theirs.x, &theirs.x + 3);
    }
    for (const std::string& refusal : std::exchange(refusals_, {})) response.add_refusals(refusal);
    line_.respond(std::move(response));
  }
}

void Game::Leave(const SturdyWorld& stage, ApplyEdit apply) { Dismiss(stage, owned_, apply); }

}  // namespace squall
