#pragma once

#include <algorithm>

#include "server/service/tick_meter.h"
#include "server/service/work_thread.h"
#include "squall/v1/service.pb.h"

namespace squall {

// When ticks are due. It is the only place where the wall clock meets the simulation.
class Pacer {
 public:
  static absl::Status Check(const v1::ControlRequest& request) {
    constexpr int kMostSteps = 1'000'000;
    if (request.has_speed() && !(request.speed() >= 0.01 && request.speed() <= 100)) {
      return BadInput("speed is {}; it must be between 0.01 and 100", request.speed());
    }
    if (request.step() > kMostSteps || request.step() < -kMostSteps) {
      return BadInput("step is {}; the limit is {} ticks", request.step(), kMostSteps);
    }
    return absl::OkStatus();
  }

  void Apply(const v1::ControlRequest& request) {
    if (request.has_speed()) speed_ = request.speed();
    if (request.has_paused()) paused_ = request.paused();
    if (request.step() != 0) paused_ = true;
    due_ = SteadyClock::now();
  }

  // Whether to make a tick now. A machine that falls behind slows down, and does not race later.
  bool TakeTick(uint32_t tick_rate, TickMeter& meter) {
    constexpr std::chrono::milliseconds kMostBehind(100);
    const SteadyClock::time_point now = SteadyClock::now();
    if (paused_ || now < due_) return false;
    const std::chrono::duration<double> period(1 / (speed_ * tick_rate));
    if (now - due_ > period) meter.CountOverrun();
    if (now - due_ > kMostBehind) slowed_until_ = now + std::chrono::seconds(1);
    due_ = std::max(due_, now - kMostBehind) +
           std::chrono::duration_cast<SteadyClock::duration>(period);
    return true;
  }

  // While paused it is a little later, so that a stage still notices its recorder's troubles.
  SteadyClock::time_point next_turn() const { return paused_ ? Later() : due_; }
  static SteadyClock::time_point Later() {
    return SteadyClock::now() + std::chrono::milliseconds(100);
  }

  void Pause() { paused_ = true; }
  bool paused() const { return paused_; }
  // Whether it has lately fallen so far behind as to give up time.
  bool slowed() const { return !paused_ && SteadyClock::now() < slowed_until_; }
  // After a wait that was none of its doing.
  void Restart() { due_ = SteadyClock::now(); }
  double speed() const { return speed_; }

 private:
  bool paused_ = false;
  double speed_ = 1;
  SteadyClock::time_point due_ = SteadyClock::now();
  SteadyClock::time_point slowed_until_;
};

}  // namespace squall
