#include "server/service/throttle.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace squall {
namespace {

double SecondsIn(SteadyClock::duration duration) {
  return std::chrono::duration<double>(duration).count();
}

}  // namespace

void Throttle::SetMostInFlight(uint32_t most) {
  most_ = std::min(most, 256U);
  if (most == 0) flights_.clear();
}

uint64_t Throttle::Send(Time now) {
  if (most_ != 0) flights_.push_back({now, flights_.empty()});
  return ++sent_;
}

void Throttle::CountSent(size_t bytes, bool has_frame) {
  bytes_ += bytes;
  frames_ += has_frame ? 1 : 0;
}

void Throttle::Acknowledge(uint64_t number, Time now) {
  while (!flights_.empty() && sent_ - flights_.size() < number) {
    Adapt(flights_.front(), sent_ - flights_.size() + 1, now);
    flights_.pop_front();
  }
}

void Throttle::Adapt(const Flight& flight, uint64_t number, Time now) {
  constexpr double kLongestQueue = 0.03;  // s
  const double trip = SecondsIn(now - flight.sent);
  // One that travelled alone met no queue of ours, so it also shows a route that has got longer.
  quickest_ = flight.alone ? trip : std::min(quickest_, trip);
  pace_.set_round_trip_seconds(number <= 2 ? trip
                                           : std::lerp(pace_.round_trip_seconds(), trip, 0.2));
  // After a change, only updates that were sent under it can tell how it has done.
  if (number <= changed_at_) return;
  if (trip > quickest_ + kLongestQueue) {
    window_ = std::max(window_ * 2 / 3, 1U);
    changed_at_ = sent_;
  } else if (std::exchange(was_short_of_room_, false) && window_ < most_) {
    ++window_;
    // Until the first queue, it grows at every chance.
    if (changed_at_ != 0) changed_at_ = sent_ + 1;
  }
}

// Particles that come and go are worse than few, so there are more again only once the stream is
// far below what the link has carried, or after a long while.
bool Throttle::FitParticles(Time now) {
  constexpr uint32_t kFewest = 2048;
  constexpr double kSecondsRemembered = 300;
  const uint32_t most = pace_.most_particles();
  const uint32_t sent = most == 0 ? particles_offered_ : std::min(most, particles_offered_);
  if (pace_.thinned() && sent > kFewest) {
    pace_.set_most_particles(sent / (missed_ > 3 * frames_ ? 4 : 2));
    overrun_at_ = now;
    overrun_bytes_ = pace_.bytes_per_second();
    return true;
  }
  if (most != 0 && easy_seconds_ > 2 &&
      (3 * pace_.bytes_per_second() < overrun_bytes_ ||
       SecondsIn(now - overrun_at_) > kSecondsRemembered)) {
    pace_.set_most_particles(2 * most >= particles_offered_ ? 0 : 2 * most);
    easy_seconds_ = 0;
  }
  return false;
}

const v1::Pace& Throttle::PaceAt(Time now) {
  constexpr uint32_t kCoarser = 4, kCoarsest = 16;
  constexpr int kSecondsToRefine = 10;
  uint32_t coarsening = std::max(pace_.coarsening(), 1U);
  if (const double seconds = SecondsIn(now - counting_since_); seconds >= 1) {
    pace_.set_frames_per_second(static_cast<double>(frames_) / seconds);
    pace_.set_bytes_per_second(static_cast<double>(bytes_) / seconds);
    pace_.set_thinned(missed_ > frames_ / 4);
    easy_seconds_ = pace_.thinned() ? 0 : easy_seconds_ + 1;
    const bool has_thinned = frames_ + missed_ > 0 && FitParticles(now);
    if (missed_ > frames_ && !has_thinned) coarsening = std::min(coarsening * kCoarser, kCoarsest);
    if (easy_seconds_ == kSecondsToRefine) {
      coarsening = std::max(coarsening / kCoarser, 1U);
      easy_seconds_ = 0;
    }
    counting_since_ = now;
    frames_ = bytes_ = missed_ = 0;
  }
  pace_.set_coarsening(coarsening);
  return pace_;
}

}  // namespace squall
