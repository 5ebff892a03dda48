#include "server/sim/meshes/body.h"

#include <glm/geometric.hpp>

namespace squall {

double PhaseStep(double frequency, double dt) {
  return frequency * dt / kernel::kPhaseWrap * 0x1p32;
}

void BodyModel::Tune(const v1::Model& model, const Clock& clock) {
  // Branches are shorter than the trunk, and their leaves damp them.
  constexpr double kZoneQuickness = 3, kZoneDamping = 0.3;
  settings = model;
  const double dt = clock.dt();
  zone_spring = SpringStep::For(kZoneQuickness * model.sway().frequency(), kZoneDamping, dt);
  per_branch = model.sway().per_branch();
  per_half_speed = kernel::Reciprocal(static_cast<float>(model.sway().half_speed()));
  scroll_seconds = static_cast<float>(model.leaves().scroll() * dt);
  branch_phase_step = static_cast<uint32_t>(PhaseStep(model.branches().frequency(), dt));
  wave_phase_step = static_cast<float>(PhaseStep(model.waves().frequency(), dt));
}

BodyPlace PlaceBody(const Body& body, const BodyModel& model, const ActorSystem& actors) {
  const Mount mount = actors.MountOf(body.parent);
  Transform world = mount.transform * body.local;
  if (body.on_ground && actors.terrain() != nullptr)
    world.position.y += actors.terrain()->HeightAt(world.position);
  if (model.carrier.empty() || !(body.key.is_actor || model.is_skinned)) {
    return {world, world * model.fit, mount.jumped};
  }
  const Mount movement = actors.MovementOf(body.parent, model.carrier);
  return {world, world * movement.transform * model.fit, mount.jumped || movement.jumped};
}

glm::dvec3 FeelingPoint(const BodyModel& model, const Transform& carried) {
  return carried.Apply(glm::dvec3(model.measures.foot) +
                       glm::dvec3(model.measures.stem) * kFeelingHeight);
}

void TuneBody(const BodyModel& model, const Clock& clock, Body& body, BodyTuning& tuning) {
  const v1::Sway& sway = model.settings.sway();
  const double own = 1 + sway.variation() * (2.0 * kernel::UnitFloat(body.random) - 1);
  double frequency = sway.frequency() * own;
  tuning.model = &model;
  tuning.spring = SpringStep::For(frequency, sway.damping(), clock.dt());
  if (sway.pendulum()) {
    // Its parent's scale is left out: that can be keyed, and this is not worked out every tick.
    const glm::dvec3 stem = (body.local * model.fit).basis * glm::dvec3(model.measures.stem);
    frequency = PendulumFrequency(LengthOf(stem)) * own;
    body.swing_step = SpringStep::For(frequency, sway.damping(), clock.dt());
  } else {
    body.swing = {};
  }
  tuning.sway_phase_step = static_cast<uint32_t>(PhaseStep(frequency, clock.dt()));
}

glm::vec3 AcrossStem(const glm::vec3& vector, const glm::vec3& stem) {
  const glm::dvec3 up = Normalized(stem);
  return glm::dvec3(vector) - up * glm::dot(glm::dvec3(vector), up);
}

}  // namespace squall
