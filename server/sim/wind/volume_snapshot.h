#pragma once

#include <glm/vec4.hpp>
#include <vector>

#include "server/sim/wind/wind_field.h"
#include "squall/v1/frame.pb.h"

namespace squall {

// One layer of the dynamic wind. An axis that is not given means Y.
v1::Slice CutSlice(const WindField& field, const v1::SliceChoice& choice);

// A copy of the dynamic wind, which other threads can slice while the simulation goes on.
class VolumeSnapshot {
 public:
  VolumeSnapshot() = default;
  explicit VolumeSnapshot(const WindField& field);

  v1::Slice Cut(const v1::SliceChoice& choice) const;

 private:
  VolumeBox box_;
  std::vector<glm::vec4> cells_;  // Empty where all are 0.
};

}  // namespace squall
