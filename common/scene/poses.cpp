#include "common/scene/poses.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/common.hpp>

#include "common/scene/schema.h"

namespace squall {

Animation::Animation(const v1::Actor& actor)
    : plain_{ToVector(actor.position()), ToVector(actor.rotation()), ToVector(actor.scale())} {
  ReadKeys(actor.keys(), actor.loop());
}

Animation::Animation(const v1::Motor& motor)
    : plain_{ToVector(motor.position()), ToVector(motor.rotation()), ToVector(motor.scale()),
             Normalized(ToVector(motor.direction())), motor.strength()} {
  ReadKeys(motor.keys(), motor.loop());
}

void Animation::ReadKeys(const google::protobuf::RepeatedPtrField<v1::Key>& keys, bool loop) {
  std::array<std::vector<Sample>, 5> samples;
  for (const v1::Key& key : keys) {
    const auto add = [&](Target target, const glm::dvec3& value) {
      samples[static_cast<size_t>(target)].push_back({key.at(), value, key.ease()});
    };
    if (key.has_position()) add(Target::kPosition, ToVector(key.position()));
    if (key.has_rotation()) add(Target::kRotation, ToVector(key.rotation()));
    if (key.has_scale()) add(Target::kScale, ToVector(key.scale()));
    if (key.has_direction()) add(Target::kDirection, Normalized(ToVector(key.direction())));
    if (key.has_strength()) add(Target::kStrength, glm::dvec3(key.strength()));
    if (loop) period_ = std::max(period_, key.at());
  }
  for (size_t target = 0; target < samples.size(); ++target) {
    if (samples[target].empty()) continue;
    std::stable_sort(samples[target].begin(), samples[target].end(),
                     [](const Sample& a, const Sample& b) { return a.at < b.at; });
    channels_.push_back({static_cast<Target>(target), std::move(samples[target])});
    FindJumps(channels_.back());
  }
  std::sort(jump_times_.begin(), jump_times_.end());
}

void Animation::FindJumps(const Channel& channel) {
  const std::vector<Sample>& samples = channel.samples;
  for (size_t i = 1; i < samples.size(); ++i) {
    const Sample& before = samples[i - 1];
    if ((before.ease == v1::Key::STEP || before.at == samples[i].at) &&
        channel.Differ(before.value, samples[i].value)) {
      jump_times_.push_back(samples[i].at);
    }
  }
  if (period_ > 0 && channel.Differ(samples.back().value, channel.At(0))) {
    jump_times_.push_back(period_);
  }
}

bool Animation::Channel::Differ(const glm::dvec3& a, const glm::dvec3& b) const {
  if (target == Target::kDirection || target == Target::kStrength) return false;
  if (target != Target::kRotation) return a != b;
  const glm::dvec3 turns = (a - b) / 360.0;
  return turns != glm::floor(turns);
}

glm::dvec3 Animation::Channel::At(double time) const {
  const auto next = std::upper_bound(samples.begin(), samples.end(), time,
                                     [](double t, const Sample& sample) { return t < sample.at; });
  if (next == samples.begin()) return next->value;
  const Sample& last = *(next - 1);
  if (next == samples.end() || last.ease == v1::Key::STEP) return last.value;
  double share = (time - last.at) / (next->at - last.at);
  if (last.ease == v1::Key::SMOOTH) share = share * share * (3 - 2 * share);
  return last.value + (next->value - last.value) * share;
}

double Animation::Laps(double time) const { return period_ > 0 ? std::floor(time / period_) : 0; }

Pose Animation::At(double time) const {
  Pose pose = plain_;
  const double local_time = time - Laps(time) * period_;
  for (const Channel& channel : channels_) {
    const glm::dvec3 value = channel.At(local_time);
    if (channel.target == Target::kPosition) pose.position = value;
    if (channel.target == Target::kRotation) pose.rotation = value;
    if (channel.target == Target::kScale) pose.scale = value;
    if (channel.target == Target::kStrength) pose.strength = value.x;
    // Half-way between opposite directions there is none, and the plain one stands in.
    if (channel.target == Target::kDirection && LengthOf(value) > 0) {
      pose.direction = Normalized(value);
    }
  }
  return pose;
}

bool Animation::Jumps(double from, double to) const {
  if (jump_times_.empty()) return false;
  // How many jumps there have been by a time.
  const auto count = [&](double time) {
    const double laps = Laps(time);
    const auto next =
        std::upper_bound(jump_times_.begin(), jump_times_.end(), time - laps * period_);
    return laps * static_cast<double>(jump_times_.size()) +
           static_cast<double>(next - jump_times_.begin());
  };
  return count(from) != count(to);
}

}  // namespace squall
