#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/scene/poses.h"
#include "server/sim/actors/actor_system.h"
#include "server/sim/motion.h"
#include "server/sim/wind/motor_stamp.h"
#include "squall/v1/wind_state.pb.h"

namespace squall {

// One of the scene's motors: where its keys and its parent put it, and how fast it has been going.
class Motor {
 public:
  // `settings` are resolved. It takes its place at the next Place.
  void Configure(const v1::Motor& settings, bool teleport);
  // Likewise, as one of an effect's.
  void Configure(const v1::Motor& settings, const v1::Effect& effect, bool teleport);

  // Follows an edit to it or to its parent.
  void Place(const ActorSystem& actors, const Clock& clock);
  void Step(const ActorSystem& actors, const Clock& clock);

  // As StampMotor.
  void Stamp(const VolumeBox& box, double seconds, std::vector<PlacedStamp>& stamps);

  const PosedMotor& posed() const { return posed_; }
  double reach() const { return reach_; }
  bool IsOutside(const VolumeBox& box) const;
  bool solo() const { return solo_; }

  void AddTo(StateHash& hash) const;
  void Save(v1::SavedMotor& saved) const;
  absl::Status Restore(const v1::SavedMotor& saved);
  void Publish(v1::MotorState& state) const;

 private:
  struct Part {
    Transform place;
    double gain = 1;
    double start = 0;
    double duration = 0;
    bool loop = false;
  };

  // What its keys go by at a time on the scene's clock.
  double OwnTime(double time) const;
  void PoseOn(const Mount& mount, double time);

  Animation animation_;
  std::string parent_;
  std::optional<Part> part_;  // That it plays in an effect.
  bool muted_ = false;
  bool solo_ = false;
  PosedMotor posed_;
  Motion motion_;
  std::vector<glm::dvec3> velocities_;  // Of the ticks that a wake averages, newest first.
  double wake_ticks_ = 1;
  double reach_ = 0;
  bool jumps_to_place_ = true;
  // A step would change nothing, and so its stamps hold for as long as the box does.
  bool is_settled_ = false;
  std::optional<VolumeBox> stamped_box_;
  std::optional<PlacedStamp> stamp_;
};

}  // namespace squall
