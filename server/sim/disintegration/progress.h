// What moves one disintegration's reference, and what it remembers of that.
#pragma once

#include <vector>

#include "server/sim/state_hash.h"
#include "server/sim/system.h"
#include "squall/v1/disintegration_state.pb.h"

namespace squall {

class Progress {
 public:
  // `resolved` is valid. A run carries on, unless the change starts it again.
  void Configure(const v1::Disintegration& resolved, const Clock& clock);

  // `outer` is the reference that the layer around it had at the last tick, or 1. `wind_speed` is
  // at its model, and `pose` has that model's placement and clip time.
  void Step(const Clock& clock, float outer, double wind_speed, v1::DisintegrationMoment pose);
  void CountReleased(size_t points) { state_.set_released(state_.released() + points); }

  const v1::Disintegration& settings() const { return settings_; }
  float reference() const { return reference_; }
  // As the last step left it. Edits since then do not count.
  float stepped_reference() const {
    return state_.stepped() ? state_.stepped_reference() : reference_;
  }
  const v1::DisintegrationsState::Run& state() const { return state_; }

  void AddTo(StateHash& hash) const;
  absl::Status Restore(const v1::DisintegrationsState::Run& saved);

 private:
  float ReferenceAt(double time) const;
  double KeyedAt(double time) const;
  void Run(const Clock& clock, float outer, double wind_speed);
  void Remember(const Clock& clock, float before, v1::DisintegrationMoment pose);

  v1::Disintegration settings_;
  std::vector<v1::ReferenceKey> keys_;  // In order of time.
  v1::DisintegrationsState::Run state_;
  float reference_ = 0;
  double time_ = 0;
};

}  // namespace squall
