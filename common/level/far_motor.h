#pragma once

#include <glm/glm.hpp>

#include "squall/v1/frame.pb.h"

namespace squall {

// A motor as it is felt where there is no volume to stir: as a light is, with a falloff, after
// "Vegetation Procedural Animation and Shading in Crysis". Its speed is about what it would settle
// at in the volume.
class FarMotor {
 public:
  // Its reach must be over 0. `held` is 1 if it stands well inside the volume, and 0 outside.
  FarMotor(const v1::MotorState& state, double held);

  double held() const { return held_; }
  // Where it was placed, and so on which side of a wall.
  const glm::dvec3& source() const { return source_; }
  const glm::dvec3& position() const { return position_; }
  // Nothing further from its position feels it.
  double range() const { return range_; }
  // 1 inside its shape, and 0 beyond its reach.
  double WeightAt(const glm::dvec3& point) const;
  // At a weight of 1.
  glm::dvec3 PushAt(const glm::dvec3& point) const;

 private:
  v1::Motor::Kind kind_;
  double held_;
  glm::dvec3 source_{0};
  glm::dvec3 position_{0};
  glm::dvec3 axis_{0};
  glm::dvec3 travel_{0};
  double length_ = 0;  // 0 for a sphere.
  double start_radius_ = 0;
  double end_radius_ = 0;
  double reach_;
  double range_ = 0;
  double speed_ = 0;
};

}  // namespace squall
