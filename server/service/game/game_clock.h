#pragma once

#include <algorithm>
#include <utility>

namespace squall {

// Which moment of a game's time each tick stands for. Frames come unevenly, so a stage that goes by
// its own clock stays a little behind the newest, as a jitter buffer does.
class GameClock {
 public:
  explicit GameClock(double delay) : delay_(delay), lag_(delay), wait_(delay) {}

  void Hear(double time) {
    if (!std::exchange(has_heard_, true)) now_ = time;
    newest_ = time;
  }
  bool has_heard() const { return has_heard_; }
  double now() const { return now_; }

  // For a stage that the game steps.
  bool IsTickDue(double dt) const { return has_heard_ && Reaches(newest_, dt); }
  // Whether a moment is a whole tick ahead, give or take the rounding of a game's floats.
  bool Reaches(double time, double dt) const { return time >= now_ + dt * 0.999; }
  void Step(double dt) { now_ += dt; }

  // For one that goes by its own clock. Returns whether it has jumped.
  bool Follow(double dt) {
    constexpr double kMostBehind = 0.5;  // s
    constexpr double kMostDrift = 0.01;
    if (newest_ <= now_) {
      wait_ = delay_;
      return false;
    }
    if (newest_ - now_ > delay_ + kMostBehind) {
      now_ = newest_ - delay_;
      wait_ = 0;
      return true;
    }
    if ((wait_ -= dt) >= 0) return false;
    // The two machines' clocks differ a little, and the pace follows too slowly to show in a wake.
    lag_ += (newest_ - now_ - lag_) * dt;
    now_ = std::min(now_ + dt * (1 + std::clamp((lag_ - delay_) / 5, -kMostDrift, kMostDrift)),
                    newest_);
    return false;
  }

 private:
  double delay_;
  double lag_;  // Smoothed.
  double wait_;
  bool has_heard_ = false;
  double now_ = 0;
  double newest_ = 0;
};

}  // namespace squall
