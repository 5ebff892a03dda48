// Scrolls the noise past each body, and keeps neighbours in the same part of it: the flow flips of
// Feeley's "Interactive Wind and Vegetation in God of War".
//
// Bodies in different winds drift apart in the noise. So each has two places in it and fades from
// the older to the newer; when the fade ends, it drops the older and takes a fresh one, which is
// its place in the world plus a random offset that everyone shares on that tick. Speeds are binned
// by powers of two, and a bin flips each time that its speed has covered the flip distance, so that
// neighbours flip together.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <glm/vec3.hpp>

#include "server/sim/system.h"

namespace squall {

// Bin b is for speeds near 2^(b + kSlowestBinPower) m/s.
inline constexpr int kSpeedBins = 12;
inline constexpr int kSlowestBinPower = -4;

// The nearest power of two by ratio: the exponent of the speed times the root of 2.
inline int SpeedBin(float speed) {
  const int power = static_cast<int>(std::bit_cast<uint32_t>(speed * 1.41421356F) >> 23) - 127;
  return std::clamp(power - kSlowestBinPower, 0, kSpeedBins - 1);
}

// What each bin does during one tick. It follows from the clock alone.
struct FlipSchedule {
  struct Bin {
    float left = 1;   // The share of its fade that is left as the tick starts.
    float step = 0;   // The share that the tick covers.
    float after = 0;  // Where its fade stands as the tick ends.
    bool flips = false;
  };
  std::array<Bin, kSpeedBins> bins;
  // Faster bins would flip too often for the tick rate, so their speeds use this one.
  int fastest_bin = 0;

  // `flips_per_metre` is of wind that has gone by.
  static FlipSchedule For(const Clock& clock, double flips_per_metre);
};

struct Flow {
  // In metres.
  glm::vec3 old_noise{0};
  glm::vec3 new_noise{0};
  float fade = 0;
  uint16_t bin = kSpeedBins;
  // 1 while it lets its bin's next flip go by.
  uint16_t late = 0;

  bool has_started() const { return bin != kSpeedBins; }

  // Moves the noise by `scroll`, and fades so as to end when its bin does. Returns true if it has
  // flipped; the caller must then give it a fresh `new_noise`.
  bool Step(const FlipSchedule& schedule, float speed, const glm::vec3& scroll) {
    // With under 25% of its fade done and over 75% of the bin's, it would have to fade more than
    // three times too fast. That shows as a pop at any stage, so the ratio is what is tested.
    constexpr float kMostHurry = 3;
    old_noise -= scroll;
    new_noise -= scroll;
    const int wanted = std::min(SpeedBin(speed), schedule.fastest_bin);
    if (wanted != bin) late = 0;
    bin = wanted;
    const FlipSchedule::Bin& group = schedule.bins[wanted];
    if (1 - fade > kMostHurry * std::max(group.left, group.step) && group.left < 0.25F) late = 1;
    if (group.flips && late == 0) {
      old_noise = new_noise;
      fade = group.after;
      return true;
    }
    fade += (1 - fade) * std::min(group.step / (group.left + static_cast<float>(late)), 1.0F);
    if (group.flips) late = 0;
    return false;
  }
};

// Where a body `from_anchor` metres from a shared point enters the noise, on the flip of that name.
glm::vec3 FreshNoise(const glm::dvec3& from_anchor, uint32_t seed, uint64_t flip);

}  // namespace squall
