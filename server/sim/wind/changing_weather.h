#pragma once

#include "common/level/surroundings.h"
#include "server/sim/state_hash.h"
#include "squall/v1/wind_state.pb.h"

namespace squall {

// An ambient wind that eases toward what the scene asks for.
class ChangingWeather {
 public:
  // The target's gust offset is not read. The first call, and any with no `ease_seconds`, acts at
  // once.
  void Aim(const Ambient& target, double ease_seconds);
  void Step(double seconds);

  const Weather& now() const { return now_; }
  // All there is to it is its target, and how far its gusts have travelled.
  bool has_arrived() const;

  void AddTo(StateHash& hash) const;
  void Save(v1::SavedWeather& saved) const;
  absl::Status Restore(const v1::SavedWeather& saved);
  absl::Status RestoreGustOffset(const v1::Vec3& saved);

 private:
  // The velocity, and the gusts' amount.
  using Values = glm::dvec4;

  void Show();

  bool is_aimed_ = false;
  double ease_seconds_ = 0;
  Values target_{0};
  double target_size_ = 1;
  // Two lags in a row, so that a change starts and ends gently, and can be changed on its way.
  Values coming_{0};
  Values values_{0};
  double fade_left_ = 0;
  Weather now_;
};

}  // namespace squall
