#include "server/sim/wind/motor_stamp.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/vector_relational.hpp>
#include <optional>

namespace squall {
namespace {

// Lengths here are in cells.

// A thinner motor is widened to this radius and weakened to match. It still fits in one cell, so
// the volume cannot tell, and its cost stays bounded.
constexpr double kLeastRadius = 0.4;
// With a soft edge, this many measure a volume within about 3%.
constexpr double kSamplesPerRadius = 2;
// Beyond these, floats could overflow, and nothing that fits in a volume looks any different.
constexpr double kGreatestRadius = 1e9;
constexpr double kGreatestGain = 1e20;
constexpr double kLeastSquareness = 1e-4;

constexpr int kMostSweepCopies = 8;
constexpr double kHalfCellDiagonal = 0.8661;

// The motor's shape, once it is wide enough to sample.
struct Body {
  bool is_tube = false;
  glm::dmat3 axes{1};       // Of its own space (shaders/sim/wind/motor.glsl).
  glm::dvec3 lengths{1};    // Of those axes.
  double least_radius = 1;  // Half of its size where that is least.
  double dilution = 1;      // Its true volume over this one.
  double start_z = 0;
};

std::optional<Body> BodyOf(const PosedMotor& motor, double cell_size) {
  Body body{.is_tube = motor.shape != v1::Motor::SPHERE};
  const double radius =
      body.is_tube ? std::max(motor.start_radius, motor.end_radius) : motor.start_radius;
  const glm::dvec3 sizes(radius, radius, body.is_tube ? motor.length : radius);
  body.least_radius = kGreatestRadius;
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 axis = motor.basis[i] * (sizes[i] / cell_size);
    const double length = glm::length(axis);
    if (!(length > 0 && std::isfinite(length))) return std::nullopt;
    const bool end_to_end = body.is_tube && i == 2;
    const double radii = end_to_end ? 2 : 1;
    body.lengths[i] = std::clamp(length, radii * kLeastRadius, kGreatestRadius);
    body.axes[i] = axis / length * body.lengths[i];
    body.least_radius = std::min(body.least_radius, body.lengths[i] / radii);
    const double share = std::min(length / body.lengths[i], 1.0);
    body.dilution *= share;
    if (end_to_end) body.start_z = (1 - share) / 2;  // It grows about its middle.
  }
  // Parents' scales can shear it flat.
  const double box_volume = body.lengths.x * body.lengths.y * body.lengths.z;
  if (std::abs(glm::determinant(body.axes)) < kLeastSquareness * box_volume) return std::nullopt;
  return body;
}

int PushOf(const PosedMotor& motor) {
  switch (motor.kind) {
    case v1::Motor::OMNI:
      return kernel::kPushOutward;
    case v1::Motor::VORTEX:
      return kernel::kPushAround;
    case v1::Motor::WAKE:
      return kernel::kPushWake;
    case v1::Motor::PRESSURE:
      return kernel::kPushAlong;
    default:
      return motor.projected && motor.shape != v1::Motor::SPHERE ? kernel::kPushProjected
                                                                 : kernel::kPushAlong;
  }
}

// All but its place and its gain.
kernel::MotorStamp ShapeStamp(const PosedMotor& motor, const Body& body) {
  kernel::MotorStamp stamp{};
  stamp.push = PushOf(motor);
  stamp.is_tube = body.is_tube ? 1 : 0;
  stamp.samples = static_cast<int>(std::ceil(kSamplesPerRadius / body.least_radius));
  stamp.sharpness = body.lengths * static_cast<double>(stamp.samples);
  stamp.start_z = static_cast<float>(body.start_z);
  stamp.axis = stamp.push == kernel::kPushProjected ? body.axes[2] : body.axes[2] / body.lengths.z;
  if (const double speed = glm::length(motor.wake_velocity); speed > 0) {
    stamp.travel = motor.wake_velocity / speed;
  }

  const glm::dmat3 rows = glm::transpose(glm::inverse(body.axes));
  stamp.to_own_x = rows[0];
  stamp.to_own_y = rows[1];
  stamp.to_own_z = rows[2];
  const double stretch = std::max(
      {glm::length(rows[0]), glm::length(rows[1]), body.is_tube ? 0 : glm::length(rows[2])});
  const double furthest_sample = kHalfCellDiagonal * (1 - 1.0 / stamp.samples);
  stamp.reach = static_cast<float>(stretch * (furthest_sample + 0.5 / stamp.samples));

  if (body.is_tube) {
    const double widest = std::max(motor.start_radius, motor.end_radius);
    stamp.start_radius = static_cast<float>(motor.start_radius / widest);
    stamp.end_radius = static_cast<float>(motor.end_radius / widest);
  } else {
    // A soft edge of width w adds (w / r)² / 8 to a sphere's volume. This takes it off again.
    const glm::dvec3 widths = 1.0 / glm::dvec3(stamp.sharpness);
    stamp.start_radius = static_cast<float>(1 - glm::dot(widths, widths) / 72);
  }
  return stamp;
}

// Finds the cells that the body, with its soft edge, may touch. False if there are none.
bool PlaceStamp(const Body& body, const glm::dvec3& centre, const glm::ivec3& cells,
                PlacedStamp& placed) {
  const glm::dvec3 half_length = body.is_tube ? body.axes[2] / 2.0 : glm::dvec3(0);
  const glm::dvec3 middle = centre + half_length * (1 - 2 * body.start_z);
  glm::dvec3 squares = body.axes[0] * body.axes[0] + body.axes[1] * body.axes[1];
  if (!body.is_tube) squares += body.axes[2] * body.axes[2];
  const glm::dvec3 extent =
      glm::sqrt(squares) + glm::abs(half_length) + 0.25 / placed.stamp.samples;
  const glm::dvec3 low = glm::max(glm::floor(middle - extent), 0.0);
  const glm::dvec3 high = glm::min(glm::ceil(middle + extent), glm::dvec3(cells));
  if (!glm::all(glm::lessThan(low, high))) return false;
  placed.stamp.centre = placed.stamp.eye = centre;
  placed.stamp.first_cell = low;
  placed.cells = high - low;
  return true;
}

}  // namespace

void StampMotor(const PosedMotor& motor, const VolumeBox& box, double seconds,
                std::vector<PlacedStamp>& stamps) {
  const double acceleration =
      motor.strength * (motor.kind == v1::Motor::WAKE ? glm::length(motor.wake_velocity) : 1);
  if (acceleration == 0) return;
  const std::optional<Body> body = BodyOf(motor, box.cell_size);
  if (!body) return;

  const glm::dvec3 move = motor.last_move / box.cell_size;
  const int copies = static_cast<int>(
      std::clamp<double>(std::ceil(glm::length(move) / body->least_radius), 1, kMostSweepCopies));
  PlacedStamp placed{.stamp = ShapeStamp(motor, *body)};
  const int samples = placed.stamp.samples;
  placed.is_pressure = motor.kind == v1::Motor::PRESSURE;
  if (placed.is_pressure) placed.stamp.axis = {1, 0, 0};
  const double units =
      placed.is_pressure ? kernel::kRestingPressure / 10.0 : kernel::kUnitsPerSpeed;
  const double gain =
      acceleration * seconds * units * body->dilution / (copies * samples * samples * samples);
  placed.stamp.gain = static_cast<float>(std::clamp(gain, -kGreatestGain, kGreatestGain));
  // Each stands in the middle of its part of the path, so the tick rate hardly shows.
  for (int copy = 0; copy < copies; ++copy) {
    const glm::dvec3 centre = box.ToCells(motor.position) - move * ((copy + 0.5) / copies);
    if (PlaceStamp(*body, centre, box.cells, placed)) stamps.push_back(placed);
  }
}

}  // namespace squall
