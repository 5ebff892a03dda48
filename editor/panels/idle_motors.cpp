#include "editor/panels/idle_motors.h"

#include <algorithm>

#include "common/level/far_motor.h"
#include "common/scene/schema.h"

namespace squall::ui {

std::string_view WhyIdle(const std::string& motor, const v1::Frame& frame, const v1::Scene& scene) {
  const auto state = std::ranges::find(frame.motors(), motor, &v1::MotorState::name);
  if (state == frame.motors().end()) return "";
  if (!state->outside()) {
    const bool lacks_pressure = state->kind() == v1::Motor::PRESSURE && !scene.volume().pressure();
    return lacks_pressure ? "It does nothing until the volume's pressure is turned on." : "";
  }
  if (state->reach() == 0) return "It is outside the volume. Move one of them, or give it a reach.";
  const FarMotor far(*state, 0);
  // A tall thing feels the wind well above where it stands.
  const auto reaches = [&](const v1::Vec3& foot, double height) {
    const glm::dvec3 at = ToVector(foot);
    return far.WeightAt({at.x, std::clamp(far.position().y, at.y, at.y + height), at.z}) > 0;
  };
  constexpr double kTallest = 10;
  const auto is_reached = [&](const auto& body) {
    return !body.model().empty() && reaches(body.placement().position(), kTallest);
  };
  const bool is_felt = std::ranges::any_of(frame.probes(),
                                           [&](const v1::ProbeState& probe) {
                                             return reaches(probe.position(), 0);
                                           }) ||
                       std::ranges::any_of(frame.instances(), is_reached) ||
                       std::ranges::any_of(frame.actors(), is_reached);
  return is_felt ? "" : "It is outside the volume, and nothing is within its reach.";
}

}  // namespace squall::ui
