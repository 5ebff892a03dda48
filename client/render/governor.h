#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "client/render/quality.h"

namespace squall::render {

// Picks the best quality at which a device keeps up. It steps down quickly and up slowly, and is
// ever slower to retry a step that proved too much, so the picture does not pump.
class QualityGovernor {
 public:
  explicit QualityGovernor(bool software);

  const Quality& quality() const { return steps_[step_]; }

  // The device's time for a frame. Frames of another quality than the present one are ignored.
  void Report(const Quality& drawn_at, double milliseconds);

 private:
  void Judge(double typical_milliseconds);

  double budget_milliseconds_;
  std::span<const Quality> steps_;
  size_t step_ = 0;
  std::vector<double> recent_;
  int easy_rounds_ = 0;
  int easy_rounds_to_rise_ = 4;
  bool rose_last_ = false;
};

}  // namespace squall::render
