#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <span>

#include "common/level/surroundings.h"
#include "common/math/ambient.h"
#include "server/sim/wind/volume_box.h"

namespace squall {

// The wind of one tick, as receivers on the host feel it. It is a view: the one that the wind
// system hands out is good until that system next changes. Any number of threads may sample it.
class WindField {
 public:
  // Still air.
  WindField() = default;

  // `cells` holds x, y, z and speed in m/s for each cell of `box`, x fastest and z slowest. It may
  // be empty where they are all 0.
  // So may `pressure`, which is as the volume gives it, and `surroundings` may be null.
  WindField(const Ambient& ambient, const VolumeBox& box, std::span<const glm::vec4> cells,
            const Surroundings* surroundings = nullptr, std::span<const int32_t> pressure = {});

  // Ambient plus dynamic wind, in m/s. A moving receiver subtracts its own velocity.
  glm::vec3 Sample(const glm::dvec3& position) const;

  // The same bits for many positions, several times as fast. The spans are equally long.
  void Sample(std::span<const glm::dvec3> positions, std::span<glm::vec3> winds) const;

  // With zones, terrain and shelter.
  glm::vec3 SampleAmbient(const glm::dvec3& position) const;
  void SampleAmbient(std::span<const glm::dvec3> positions, std::span<glm::vec3> winds) const;
  // The volume's, and beyond it that of motors which have a reach.
  glm::vec3 SampleDynamic(const glm::dvec3& position) const;

  // Over the resting pressure, as a share of it.
  float SamplePressure(const glm::dvec3& position) const;
  bool HasFarMotorNear(const glm::dvec3& position, double distance) const {
    return has_far_motors() && surroundings_->HasFarMotorNear(position, distance);
  }

  const Ambient& ambient() const { return ambient_; }
  // Null while the wind is the same everywhere.
  const Surroundings* surroundings() const { return surroundings_; }
  const VolumeBox& box() const { return box_; }
  std::span<const glm::vec4> cells() const { return cells_; }

 private:
  bool has_far_motors() const {
    return surroundings_ != nullptr && !surroundings_->far_motors.empty();
  }
  bool is_shaped() const { return surroundings_ != nullptr && surroundings_->ShapesAmbient(); }
  glm::vec3 SampleOpen(const glm::dvec3& position) const;

  Ambient ambient_;
  kernel::LocalAmbient gusts_{};
  VolumeBox box_;
  std::span<const glm::vec4> cells_;
  const Surroundings* surroundings_ = nullptr;
  std::span<const int32_t> pressure_;
};

}  // namespace squall
