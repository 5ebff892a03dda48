#pragma once

#include <deque>

#include "server/service/work_thread.h"
#include "squall/v1/service.pb.h"

namespace squall {

// Fits one stream to its link. It keeps a round trip's worth of updates on their way and no more,
// judged by how much later than usual they are acknowledged, so that none grows old in a queue.
class Throttle {
 public:
  using Time = SteadyClock::time_point;

  // 0 is for a client that acknowledges nothing.
  void SetMostInFlight(uint32_t most);
  bool HasRoom() const { return most_ == 0 || flights_.size() < std::min(most_, window_); }

  // Returns the update's number.
  uint64_t Send(Time now);
  void CountSent(size_t bytes, bool has_frame);
  void Acknowledge(uint64_t number, Time now);
  // A frame that was due has had to wait; and one has been passed over.
  void NoteWait() { was_short_of_room_ = true; }
  void NoteMiss() { ++missed_; }

  // How many the newest frame could have carried.
  void NoteParticles(uint32_t offered) { particles_offered_ = offered; }

  const v1::Pace& PaceAt(Time now);

 private:
  struct Flight {
    Time sent;
    bool alone = false;
  };

  // Returns whether it has just thinned them.
  bool FitParticles(Time now);
  void Adapt(const Flight& flight, uint64_t number, Time now);

  uint32_t most_ = 0;
  uint32_t window_ = 2;
  uint64_t sent_ = 0;
  std::deque<Flight> flights_;  // The last is number sent_.
  double quickest_ = 0;         // Round trip with no queue, in seconds.
  bool was_short_of_room_ = false;
  uint64_t changed_at_ = 0;

  // Of the present second.
  Time counting_since_ = SteadyClock::now();
  uint64_t frames_ = 0;
  uint64_t bytes_ = 0;
  uint64_t missed_ = 0;
  int easy_seconds_ = 0;
  uint32_t particles_offered_ = 0;
  // When the link last had too many particles, and what it then carried in a second.
  Time overrun_at_;
  double overrun_bytes_ = 0;
  v1::Pace pace_;
};

}  // namespace squall
