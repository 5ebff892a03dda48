#include "common/level/far_motor.h"

#include <cmath>

#include "common/level/region.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// How fast a jet widens.
constexpr double kSpread = 0.3;
// A pressure motor blows about as an omni one of this share of its strength.
constexpr double kPressurePace = 0.1;

}  // namespace

FarMotor::FarMotor(const v1::MotorState& state, double held)
    : kind_(state.kind()), held_(held), reach_(state.reach()) {
  const Transform placement = ToTransform(state.placement());
  const double widening = (LengthOf(placement.basis[0]) + LengthOf(placement.basis[1])) / 2;
  source_ = position_ = placement.position;
  axis_ = Normalized(placement.basis[2]);
  travel_ = Normalized(ToVector(state.travel()));
  if (state.shape() != v1::Motor::SPHERE) length_ = state.length() * LengthOf(placement.basis[2]);
  start_radius_ = state.start_radius() * widening;
  end_radius_ = state.end_radius() * widening;
  const double radius = std::max(start_radius_, end_radius_);
  range_ = length_ + 2 * (radius + reach_);

  // Air that is pushed along a path reaches a speed that goes as the root of their product.
  const double girth = length_ > 0 ? (start_radius_ + end_radius_) / 2 : radius;
  const double path = kind_ == v1::Motor::DIRECTIONAL && length_ > 0 ? length_ / 2 : 1.3 * girth;
  const double pace = kind_ == v1::Motor::WAKE       ? LengthOf(ToVector(state.travel()))
                      : kind_ == v1::Motor::PRESSURE ? kPressurePace
                                                     : 1;
  speed_ = std::copysign(std::min(std::sqrt(std::abs(state.strength()) * pace * path), 128.0),
                         state.strength());
  if (kind_ == v1::Motor::DIRECTIONAL && speed_ < 0) {
    // Its jet leaves by the other end.
    position_ += axis_ * length_;
    axis_ = -axis_;
    speed_ = -speed_;
    std::swap(start_radius_, end_radius_);
  }
}

double FarMotor::WeightAt(const glm::dvec3& point) const {
  const glm::dvec3 offset = point - position_;
  if (glm::dot(offset, offset) > range_ * range_) return 0;
  const bool is_jet = kind_ == v1::Motor::DIRECTIONAL;
  const double along = std::max(glm::dot(offset, axis_), 0.0);
  const double within = std::min(along, length_);
  const double radius =
      start_radius_ + (length_ > 0 ? (end_radius_ - start_radius_) * within / length_ : 0);
  const double outside = LengthOf(offset - axis_ * (is_jet ? along : within)) - radius;
  if (!is_jet) {
    // What spreads every way thins out as the square of the distance.
    const double nearness = outside > 0 ? radius / (radius + outside) : 1;
    return nearness * nearness * SmoothRise(1 - outside / reach_);
  }
  const double beyond = std::max(along - (length_ > 0 ? length_ : radius), 0.0);
  const double edge = std::max(start_radius_, end_radius_) / 2 + kSpread * beyond;
  return edge > 0 ? SmoothRise(1 - beyond / reach_) * SmoothRise(1 - outside / edge) : 0;
}

glm::dvec3 FarMotor::PushAt(const glm::dvec3& point) const {
  // It shrinks toward the middle, where it would flip.
  const auto soft = [&](const glm::dvec3& way) {
    return way / std::max({LengthOf(way), start_radius_ / 2, end_radius_ / 2, 1e-9});
  };
  switch (kind_) {
    case v1::Motor::DIRECTIONAL:
      return axis_ * speed_;
    case v1::Motor::VORTEX:
      return soft(glm::cross(axis_, point - position_)) * speed_;
    case v1::Motor::WAKE:
      return (travel_ + soft(point - position_)) * (speed_ / 2);
    default:
      return soft(point - position_) * speed_;
  }
}

}  // namespace squall
