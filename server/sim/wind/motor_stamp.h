// Turns a motor, as it stands in the world at one tick, into work for the motor kernel.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>
#include <vector>

#include "server/sim/wind/kernels.h"
#include "server/sim/wind/volume_box.h"
#include "squall/v1/scene.pb.h"

namespace squall {

struct PosedMotor {
  v1::Motor::Kind kind = v1::Motor::DIRECTIONAL;
  v1::Motor::Shape shape = v1::Motor::SPHERE;
  bool projected = false;
  double strength = 0;  // m/s²; for a wake, per m/s of its speed.
  // A local point p lies at position + basis * p. A sphere lies around the local origin, and a
  // cylinder or a cone runs from there along +Z, which is also the motor's direction.
  glm::dvec3 position{0};
  glm::dmat3 basis{1};
  double start_radius = 1;  // Local sizes. A sphere has only the first.
  double end_radius = 1;
  double length = 1;
  glm::dvec3 last_move{0};      // Since the tick before, in metres; 0 after a teleport.
  glm::dvec3 wake_velocity{0};  // m/s
};

struct PlacedStamp {
  kernel::MotorStamp stamp;
  glm::ivec3 cells;  // The size of the box that starts at stamp.first_cell.
  bool is_pressure = false;
};

// Appends what the motor does to the volume in `seconds`: nothing if it is idle or outside, and
// several stamps if it moves so fast that one would leave gaps.
void StampMotor(const PosedMotor& motor, const VolumeBox& box, double seconds,
                std::vector<PlacedStamp>& stamps);

}  // namespace squall
