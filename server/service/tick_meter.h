#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

#include "server/service/work_thread.h"
#include "server/sim/world.h"
#include "squall/v1/service.pb.h"

namespace squall {

// What a stage's latest ticks have cost.
class TickMeter {
 public:
  // Runs step(after_system), as World::Step takes that.
  template <typename Step>
  absl::Status Time(Step step) {
    const SteadyClock::time_point start = SteadyClock::now();
    SteadyClock::time_point last = start;
    const size_t slot = count_++ % kKept;
    absl::Status status = step([&](size_t system) {
      if (system >= systems_.size()) systems_.resize(system + 1, std::vector<double>(kKept));
      const SteadyClock::time_point now = SteadyClock::now();
      systems_[system][slot] = Microseconds(now - std::exchange(last, now));
    });
    ticks_[slot] = Microseconds(SteadyClock::now() - start);
    return status;
  }
  void CountOverrun() { ++overruns_; }

  v1::TickCosts Costs(const World& world) const {
    v1::TickCosts costs;
    costs.set_overruns(overruns_);
    const size_t kept = std::min(count_, kKept);
    if (kept == 0) return costs;
    std::vector<double> sorted(ticks_.begin(), ticks_.begin() + static_cast<int>(kept));
    std::ranges::sort(sorted);
    costs.set_median(sorted[kept / 2]);
    costs.set_most(sorted.back());
    for (size_t i = 0; i < systems_.size(); ++i) {
      v1::TickCosts::System& system = *costs.add_systems();
      system.set_name(std::string(world.systems()[i]->name()));
      for (const double time : systems_[i])
        system.set_mean(system.mean() + time / static_cast<double>(kept));
    }
    return costs;
  }

 private:
  static constexpr size_t kKept = 256;
  static double Microseconds(SteadyClock::duration duration) {
    return std::chrono::duration<double, std::micro>(duration).count();
  }

  size_t count_ = 0;
  uint64_t overruns_ = 0;
  std::vector<double> ticks_ = std::vector<double>(kKept);
  std::vector<std::vector<double>> systems_;
};

}  // namespace squall
