// Packs frames for a thin link. The numbers that change every tick are rounded, set in columns, and
// told as their differences from a guess that the stream's last two frames give. The rest of the
// frame is its outline, which stays exact and is compressed against the last one.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "squall/v1/frame.pb.h"

namespace squall {

struct RoundedFrame {
  uint64_t tick = 0;
  float precision = 1;
  // The frame, serialised with zeros in place of the columns' numbers.
  std::string outline;
  std::vector<std::vector<int32_t>> columns;
};

// Sway is rounded to `precision` millimetres, and all else to what moves a vertex about as much.
// A cloth's nodes stay within that much along each axis.
RoundedFrame RoundFrame(v1::Frame frame, float precision);
absl::StatusOr<v1::Frame> ExpandFrame(const RoundedFrame& rounded);

// What both ends of a stream remember. Either may be null.
struct FrameMemory {
  std::shared_ptr<const RoundedFrame> last;
  std::shared_ptr<const RoundedFrame> before_last;

  void Add(std::shared_ptr<const RoundedFrame> newest) {
    before_last = std::exchange(last, std::move(newest));
  }
  bool operator==(const FrameMemory&) const = default;
};

// Nothing more is lost here, so errors never build up.
v1::PackedFrame PackFrame(const RoundedFrame& frame, const FrameMemory& memory);
// Takes bytes from anyone.
absl::StatusOr<RoundedFrame> UnpackFrame(const v1::PackedFrame& packed, const FrameMemory& memory);

}  // namespace squall
