#include "server/sim/wind/motor.h"

#include <algorithm>
#include <cmath>

#include "common/scene/schema.h"

namespace squall {
namespace {

// A wake's velocity is its mean over the last 1/30 s. On a curve that points a little outward,
// which looks better on a swing ("Interactive Wind and Vegetation in God of War", GDC 2019).
constexpr double kWakeWindowsPerSecond = 30;
constexpr int kMostWakeTicks = 8;  // At the highest tick rate.

// The oldest may count only in part.
glm::dvec3 MeanOver(double ticks, const std::vector<glm::dvec3>& newest_first) {
  glm::dvec3 sum(0);
  for (size_t i = 0; i < newest_first.size(); ++i) {
    sum += newest_first[i] * std::min(ticks - static_cast<double>(i), 1.0);
  }
  return sum / ticks;
}

}  // namespace

void Motor::Configure(const v1::Motor& settings, bool teleport) {
  // As with an actor, only a change of its plain place is a move.
  jumps_to_place_ |= teleport || parent_ != settings.parent() || !settings.keys().empty();
  animation_ = Animation(settings);
  parent_ = settings.parent();
  is_settled_ = false;
  reach_ = settings.reach();
  muted_ = settings.muted();
  solo_ = settings.solo();
  posed_.kind = settings.kind();
  posed_.shape = settings.shape();
  posed_.projected = settings.projected();
  posed_.length = settings.length();
  posed_.start_radius = settings.shape() == v1::Motor::CONE ? 0 : settings.radius();
  const bool has_own_end = settings.shape() != v1::Motor::SPHERE && settings.has_end_radius();
  posed_.end_radius = has_own_end ? settings.end_radius() : settings.radius();
}

void Motor::Configure(const v1::Motor& settings, const v1::Effect& effect, bool teleport) {
  Configure(settings, teleport);
  parent_ = effect.parent();
  muted_ = muted_ || effect.muted();
  solo_ = solo_ || effect.solo();
  jumps_to_place_ = true;
  part_ = Part{Transform::From(ToVector(effect.position()), ToVector(effect.rotation()),
                               ToVector(effect.scale())),
               effect.strength(), effect.start(), effect.duration(), effect.loop()};
}

double Motor::OwnTime(double time) const {
  if (!part_) return time;
  const double since = time - part_->start;
  const bool wraps = part_->loop && since > 0;
  return wraps ? since - std::floor(since / part_->duration) * part_->duration : since;
}

void Motor::PoseOn(const Mount& mount, double time) {
  const double own_time = OwnTime(time);
  const Pose pose = animation_.At(own_time);
  const Transform world =
      (part_ ? mount.transform * part_->place : mount.transform) * pose.ToTransform();
  posed_.position = world.position;
  posed_.basis = world.basis * FacingBasis(pose.direction);
  const bool rests = muted_ || (part_ && (own_time < 0 || own_time > part_->duration));
  posed_.strength = rests ? 0 : pose.strength * (part_ ? part_->gain : 1);
}

void Motor::Place(const ActorSystem& actors, const Clock& clock) {
  wake_ticks_ = clock.tick_rate / kWakeWindowsPerSecond;
  const Mount mount = actors.MountOf(parent_);
  PoseOn(mount, clock.time());
  if (posed_.position != motion_.position()) {
    motion_.Place(posed_.position, jumps_to_place_ || mount.jumped);
  }
  jumps_to_place_ = false;
}

void Motor::Step(const ActorSystem& actors, const Clock& clock) {
  if (is_settled_) return;
  const Mount mount = actors.MountOf(parent_);
  PoseOn(mount, clock.time());
  const double from = OwnTime(clock.previous_time()), to = OwnTime(clock.time());
  const bool jumped = mount.jumped || to < from || animation_.Jumps(from, to);
  motion_.Step(posed_.position, jumped, clock.tick_rate);

  velocities_.insert(velocities_.begin(), motion_.velocity());
  velocities_.resize(static_cast<size_t>(std::ceil(wake_ticks_)), glm::dvec3(0));
  posed_.wake_velocity = MeanOver(wake_ticks_, velocities_);
  posed_.last_move = motion_.velocity() * clock.dt();
  is_settled_ = parent_.empty() && !part_ && !animation_.IsKeyed() && motion_.IsAtRest() &&
                std::ranges::count(velocities_, glm::dvec3(0)) == std::ssize(velocities_);
  stamped_box_.reset();
}

void Motor::Stamp(const VolumeBox& box, double seconds, std::vector<PlacedStamp>& stamps) {
  if (stamped_box_ == box) {
    if (stamp_) stamps.push_back(*stamp_);
    return;
  }
  const size_t before = stamps.size();
  StampMotor(posed_, box, seconds, stamps);
  if (!is_settled_) return;
  stamped_box_ = box;
  stamp_ = stamps.size() > before ? std::optional(stamps.back()) : std::nullopt;
}

bool Motor::IsOutside(const VolumeBox& box) const {
  PosedMotor probing = posed_;
  probing.kind = v1::Motor::OMNI;
  probing.strength = 1;
  std::vector<PlacedStamp> stamps;
  StampMotor(probing, box, 1, stamps);
  return stamps.empty();
}

void Motor::AddTo(StateHash& hash) const {
  motion_.AddTo(hash);
  for (const glm::dvec3& velocity : velocities_) hash.Add(velocity);
}

void Motor::Save(v1::SavedMotor& saved) const {
  motion_.Save(saved.mutable_motion());
  for (const glm::dvec3& velocity : velocities_) SetVector(saved.add_velocities(), velocity);
}

absl::Status Motor::Restore(const v1::SavedMotor& saved) {
  RETURN_IF_ERROR(motion_.Restore(saved.motion()));
  if (saved.velocities_size() > kMostWakeTicks) {
    return Damaged("a motor has {} saved velocities; {} is the most", saved.velocities_size(),
                   kMostWakeTicks);
  }
  velocities_.clear();
  for (const v1::Vec3& velocity : saved.velocities()) {
    ASSIGN_OR_RETURN(velocities_.emplace_back(), RestoreVector(velocity, kFastestMove));
  }
  posed_.wake_velocity = MeanOver(wake_ticks_, velocities_);
  is_settled_ = false;
  return absl::OkStatus();
}

void Motor::Publish(v1::MotorState& state) const {
  state.set_kind(posed_.kind);
  state.set_shape(posed_.shape);
  SetPlacement(state.mutable_placement(), {posed_.position, posed_.basis});
  state.set_start_radius(static_cast<float>(posed_.start_radius));
  state.set_end_radius(static_cast<float>(posed_.end_radius));
  state.set_length(static_cast<float>(posed_.length));
  state.set_strength(static_cast<float>(posed_.strength));
  if (reach_ == 0) return;
  state.set_reach(static_cast<float>(reach_));
  SetVector(state.mutable_travel(), posed_.wake_velocity);
}

}  // namespace squall
