#include "client/render/motor_outline.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <numbers>

#include "client/render/placement.h"

namespace squall::render {
namespace {

Pen Fainter(Pen pen) {
  pen.color.a = pen.color.a * 2 / 5;
  pen.width_pixels = 1;
  return pen;
}

// Draws in a motor's own space.
class MotorSketch {
 public:
  MotorSketch(const v1::MotorState& motor, const Pen& pen, LineList& lines)
      : motor_(motor), place_(ToTransform(motor.placement())), pen_(pen), lines_(lines) {}

  void DrawShape() const { round() ? DrawSphere() : DrawTube(); }

  void DrawPush(const glm::dvec3& travel) const {
    switch (motor_.kind()) {
      case v1::Motor::DIRECTIONAL:
        return Arrow(AlongAxis(0.15), AlongAxis(0.85));
      case v1::Motor::VORTEX:
        return DrawSwirl();
      case v1::Motor::WAKE:
        return DrawWake(travel);
      default:
        return DrawBurst();
    }
  }

 private:
  bool round() const { return motor_.shape() == v1::Motor::SPHERE; }
  double radius() const { return std::max(motor_.start_radius(), motor_.end_radius()); }
  double middle_radius() const {
    return round() ? radius() : (motor_.start_radius() + motor_.end_radius()) / 2;
  }
  glm::dvec3 AlongAxis(double share) const {
    return {0, 0, round() ? (2 * share - 1) * radius() : share * motor_.length()};
  }
  glm::dvec3 LocalEye() const {
    return glm::inverse(place_.basis) * (lines_.eye() - place_.position);
  }

  void Ring(const glm::dvec3& center, const glm::dvec3& x, const glm::dvec3& y,
            const Pen& pen) const {
    lines_.AddArc(place_.Apply(center), place_.basis * x, place_.basis * y, pen);
  }

  // It points the other way if the strength is negative.
  void Arrow(glm::dvec3 from, glm::dvec3 to) const {
    if (motor_.strength() < 0) std::swap(from, to);
    lines_.AddArrow(place_.Apply(from), place_.Apply(to), pen_);
  }

  void DrawSphere() const {
    const glm::dmat3 spokes(radius());
    for (int i = 0; i < 3; ++i) Ring({}, spokes[i], spokes[(i + 1) % 3], Fainter(pen_));

    // The rim, where lines of sight graze it.
    const glm::dvec3 eye = LocalEye();
    const double toward_eye = radius() * radius() / glm::dot(eye, eye);
    if (toward_eye >= 1) return;
    const double rim = radius() * std::sqrt(1 - toward_eye);
    const glm::dvec3 x = UnitOr(glm::cross(eye, glm::dvec3(0, 0, 1)), {1, 0, 0});
    Ring(eye * toward_eye, x * rim, glm::normalize(glm::cross(eye, x)) * rim, pen_);
  }

  void DrawTube() const {
    const double start = motor_.start_radius();
    const double end = motor_.end_radius();
    if (start > 0) Ring({}, {start, 0, 0}, {0, start, 0}, pen_);
    if (end > 0) Ring(AlongAxis(1), {end, 0, 0}, {0, end, 0}, pen_);
    for (int i = 0; i < 4; ++i) DrawWall(i * std::numbers::pi / 2, Fainter(pen_));

    // The two walls that lines of sight graze.
    const glm::dvec3 eye = LocalEye();
    const double radius_at_eye = start + (end - start) * eye.z / motor_.length();
    const double cosine = radius_at_eye / std::hypot(eye.x, eye.y);
    if (!(std::abs(cosine) < 1)) return;
    DrawWall(std::atan2(eye.y, eye.x) + std::acos(cosine), pen_);
    DrawWall(std::atan2(eye.y, eye.x) - std::acos(cosine), pen_);
  }

  void DrawWall(double angle, const Pen& pen) const {
    const glm::dvec3 out(std::cos(angle), std::sin(angle), 0);
    lines_.Add(place_.Apply(out * double{motor_.start_radius()}),
               place_.Apply(out * double{motor_.end_radius()} + AlongAxis(1)), pen);
  }

  // Away from the motor's position, which for a tube is its start.
  void DrawBurst() const {
    for (int i = 0; i < (round() ? 6 : 4); ++i) {
      glm::dvec3 edge = round() ? glm::dvec3(0) : AlongAxis(1);
      edge[i / 2] = (i % 2 == 0 ? 1 : -1) * (round() ? radius() : 0.7 * motor_.end_radius());
      if (!round() && motor_.end_radius() == 0) edge = AlongAxis(1);
      Arrow(edge * 0.3, edge * 0.85);
    }
  }

  // By the right-hand rule in the world, so a mirror does not reverse it.
  void DrawSwirl() const {
    constexpr double kTurns = 0.375;
    const double hand = (motor_.strength() < 0) != IsMirrored(place_) ? -1 : 1;
    const glm::dvec3 center = place_.Apply(AlongAxis(0.5));
    const double angle = 2 * std::numbers::pi * kTurns;
    for (const double side : {0.7 * middle_radius(), -0.7 * middle_radius()}) {
      const glm::dvec3 x = place_.basis[0] * side;
      const glm::dvec3 y = place_.basis[1] * side * hand;
      lines_.AddArc(center, x, y, pen_, kTurns);
      lines_.AddHead(center + x * std::cos(angle) + y * std::sin(angle),
                     y * std::cos(angle) - x * std::sin(angle), pen_);
    }
    lines_.Add(place_.Apply(AlongAxis(0)), place_.Apply(AlongAxis(1)), Fainter(pen_));
  }

  // Ahead and outward, like a bow wave. A wake at rest pushes nothing.
  void DrawWake(const glm::dvec3& travel) const {
    if (travel == glm::dvec3(0)) return;
    const glm::dvec3 ahead = UnitOr(glm::inverse(place_.basis) * travel, {0, 0, 1});
    const glm::dvec3 side = UnitOr(glm::cross(ahead, LocalEye()), glm::dvec3(0));
    for (const double spread : {-1.0, 0.0, 1.0}) {
      const glm::dvec3 push = glm::normalize(ahead + side * spread) * middle_radius();
      Arrow(AlongAxis(0.5) + push * 0.25, AlongAxis(0.5) + push * 0.85);
    }
  }

  const v1::MotorState& motor_;
  const Transform place_;
  const Pen pen_;
  LineList& lines_;
};

}  // namespace

Pen PenFor(const v1::MotorState& motor) {
  const uint8_t alpha = motor.strength() == 0 ? 110 : 255;
  switch (motor.kind()) {
    case v1::Motor::DIRECTIONAL:
      return {{96, 226, 255, alpha}};
    case v1::Motor::OMNI:
      return {{255, 128, 104, alpha}};
    case v1::Motor::VORTEX:
      return {{208, 150, 255, alpha}};
    case v1::Motor::WAKE:
      return {{112, 255, 178, alpha}};
    default:
      return {{255, 150, 210, alpha}};
  }
}

void OutlineMotor(const v1::MotorState& motor, const glm::dvec3& travel, const Pen& pen,
                  LineList& lines) {
  const MotorSketch sketch(motor, pen, lines);
  sketch.DrawShape();
  sketch.DrawPush(travel);
}

}  // namespace squall::render
