#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "server/sim/wind/wind_field.h"
#include "squall/v1/frame.pb.h"

namespace squall {

// A copy of the dynamic wind, which other threads can slice while the simulation goes on.
class VolumeSnapshot {
 public:
  VolumeSnapshot() = default;
  explicit VolumeSnapshot(const WindField& field);

  // An axis that is not given means Y.
  v1::Slice Cut(const v1::SliceChoice& choice) const;

 private:
  VolumeBox box_;
  std::vector<glm::vec4> cells_;  // Empty where all are 0.
};

}  // namespace squall
