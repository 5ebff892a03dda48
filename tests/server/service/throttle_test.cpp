#include "server/service/throttle.h"

#include <deque>

#include "tests/support/support.h"

namespace squall {
namespace {

using namespace std::chrono_literals;

struct Streamed {
  v1::Pace pace;
  SteadyClock::duration oldest{};  // Of a frame when it is acknowledged, in the second half.
};

// A minute of 30 frames a second on a made-up clock, over a link that takes `each` to carry a
// frame.
Streamed StreamOver(SteadyClock::duration round_trip, SteadyClock::duration each) {
  Throttle throttle;
  throttle.SetMostInFlight(64);
  struct Flight {
    uint64_t number;
    Throttle::Time sent, acknowledged;
  };
  std::deque<Flight> flights;
  Streamed streamed;
  Throttle::Time now = SteadyClock::now(), link_free = now;
  bool due = false;
  for (int millisecond = 0; millisecond < 60'000; ++millisecond, now += 1ms) {
    for (; !flights.empty() && flights.front().acknowledged <= now; flights.pop_front()) {
      throttle.Acknowledge(flights.front().number, now);
      if (millisecond > 30'000)
        streamed.oldest = std::max(streamed.oldest, now - flights.front().sent);
    }
    if (millisecond % 33 == 0 && std::exchange(due, true)) throttle.NoteMiss();
    if (!due) continue;
    if (!throttle.HasRoom()) {
      throttle.NoteWait();
      continue;
    }
    due = false;
    link_free = std::max(link_free, now) + each;
    flights.push_back({throttle.Send(now), now, link_free + round_trip});
    throttle.CountSent(1000, true);
    streamed.pace = throttle.PaceAt(now);
  }
  return streamed;
}

TEST(Throttle, ALongLinkThatIsWideEnoughGetsEveryFrame) {
  const Streamed streamed = StreamOver(300ms, 5ms);
  EXPECT_NEAR(streamed.pace.frames_per_second(), 30, 1.5);
  EXPECT_FALSE(streamed.pace.thinned());
  EXPECT_EQ(streamed.pace.coarsening(), 1u);
  EXPECT_NEAR(streamed.pace.round_trip_seconds(), 0.305, 0.005);
}

TEST(Throttle, ANarrowLinkGetsFewerAndCoarserFramesAndNoQueueGrows) {
  const Streamed streamed = StreamOver(100ms, 100ms);
  EXPECT_TRUE(streamed.pace.thinned());
  EXPECT_GT(streamed.pace.coarsening(), 1u);
  EXPECT_GT(streamed.pace.frames_per_second(), 6);
  EXPECT_LE(streamed.oldest, 310ms);
}

TEST(Throttle, ASlowLinkGetsFewerParticlesBeforeCoarserOnesAndThenKeepsThatMany) {
  Throttle throttle;
  throttle.NoteParticles(100'000);
  Throttle::Time now = SteadyClock::now();
  std::vector<uint32_t> shown;
  // The link carries 2.5 MB a second, and a particle takes 3 bytes of each of 30 frames.
  for (uint32_t most = 100'000; shown.size() < 60; shown.push_back(most)) {
    const uint32_t frames = std::min(2'500'000 / (3 * most), 30U);
    for (uint32_t i = 0; i < 30; ++i)
      i < frames ? throttle.CountSent(size_t{3} * most, true) : throttle.NoteMiss();
    const v1::Pace& pace = throttle.PaceAt(now += std::chrono::milliseconds(1001));
    most = pace.most_particles();
    ASSERT_GT(most, 0);
    EXPECT_EQ(pace.coarsening(), 1);
  }
  EXPECT_EQ(std::ranges::count(shown, 25'000), 59);
}

}  // namespace
}  // namespace squall
