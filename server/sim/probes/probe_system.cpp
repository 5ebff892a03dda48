#include "server/sim/probes/probe_system.h"

#include "common/scene/schema.h"

namespace squall {

absl::Status ProbeSystem::Configure(const v1::Scene& scene, const SceneChanges& changes,
                                    const Clock& /*clock*/) {
  for (const std::string& name : changes.Names(v1::Scene::kProbesFieldNumber)) {
    const v1::Probe* settings = FindEntity(scene.probes(), name);
    if (settings == nullptr) {
      probes_.erase(name);
      continue;
    }
    // A probe that is dragged should read the wind, and not the drag.
    Probe& probe = probes_[name];
    probe.offset = ToVector(settings->position());
    probe.parent = settings->parent();
    probe.motion.Place(actors_.MountOf(probe.parent).transform.Apply(probe.offset), true);
  }
  if (!MovesMounts(changes)) return absl::OkStatus();
  for (auto& [name, probe] : probes_) {
    const Mount mount = actors_.MountOf(probe.parent);
    probe.motion.Place(mount.transform.Apply(probe.offset), mount.jumped);
  }
  return absl::OkStatus();
}

absl::Status ProbeSystem::Step(const Clock& clock) {
  for (auto& [name, probe] : probes_) {
    const Mount mount = actors_.MountOf(probe.parent);
    probe.motion.Step(mount.transform.Apply(probe.offset), mount.jumped, clock.tick_rate);
  }
  return absl::OkStatus();
}

std::string ProbeSystem::Save() const {
  v1::MotionsState state;
  for (const auto& [name, probe] : probes_) probe.motion.Save(state.add_motions());
  return state.SerializeAsString();
}

absl::Status ProbeSystem::Restore(std::string_view data) {
  v1::MotionsState state;
  RETURN_IF_ERROR(ParseState(data, state));
  RETURN_IF_ERROR(CheckSavedCount(state.motions_size(), probes_.size()));
  auto saved = state.motions().begin();
  for (auto& [name, probe] : probes_) RETURN_IF_ERROR(probe.motion.Restore(*saved++));
  return absl::OkStatus();
}

glm::dvec3 ProbeSystem::WindAt(const Probe& probe) const {
  return glm::dvec3(wind_.Sample(probe.motion.position())) - probe.motion.velocity();
}

void ProbeSystem::Publish(const v1::Subscription& subscription, v1::Frame& frame) const {
  if (!subscription.probes()) return;
  for (const auto& [name, probe] : probes_) {
    v1::ProbeState& state = *frame.add_probes();
    state.set_name(name);
    SetVector(state.mutable_position(), probe.motion.position());
    SetVector(state.mutable_wind(), WindAt(probe));
  }
}

void ProbeSystem::Trace(std::vector<TraceValue>& values) const {
  size_t index = 0;
  for (const auto& [name, probe] : probes_) {
    if (index++ % TraceStride(probes_.size()) != 0) continue;
    values.push_back({JoinPath("probes", name) + ".wind", "m/s", WindAt(probe)});
  }
}

}  // namespace squall
