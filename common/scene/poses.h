// Where keys put an actor or a motor at a given time.
#pragma once

#include <vector>

#include "common/scene/transform.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// All that keys can animate, relative to the parent.
struct Pose {
  glm::dvec3 position{0};
  glm::dvec3 rotation{0};
  glm::dvec3 scale{1};
  glm::dvec3 direction{0, 0, 1};  // A motor's, of length 1, before `rotation` turns it.
  double strength = 0;

  Transform ToTransform() const { return Transform::From(position, rotation, scale); }
};

// An entity's plain values and its keys. It keeps no reference to the scene.
class Animation {
 public:
  Animation() = default;
  // The entities are resolved.
  explicit Animation(const v1::Actor& actor);
  explicit Animation(const v1::Motor& motor);

  // Times are on the scene's clock.
  Pose At(double time) const;
  // Whether the placement jumps after `from` and no later than `to`: at a step key, at two keys
  // with one time, or where a loop ends away from its start.
  bool Jumps(double from, double to) const;

  bool IsKeyed() const { return !channels_.empty(); }

 private:
  enum class Target { kPosition, kRotation, kScale, kDirection, kStrength };
  struct Sample {
    double at;
    glm::dvec3 value;
    v1::Key::Ease ease;
  };
  struct Channel {
    Target target;
    std::vector<Sample> samples;  // In order of time, and never empty.

    glm::dvec3 At(double time) const;
    bool Differ(const glm::dvec3& a, const glm::dvec3& b) const;
  };

  void ReadKeys(const google::protobuf::RepeatedPtrField<v1::Key>& keys, bool loop);
  void FindJumps(const Channel& channel);
  double Laps(double time) const;

  Pose plain_;
  std::vector<Channel> channels_;
  std::vector<double> jump_times_;  // In order.
  double period_ = 0;               // 0 if it does not loop.
};

}  // namespace squall
