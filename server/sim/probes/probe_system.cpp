#include "server/sim/probes/probe_system.h"

#include "common/scene/schema.h"

namespace squall {

absl::Status ProbeSystem::Configure(const v1::Scene& scene, const SceneChanges& changes,
                                    const Clock& clock) {
  for (const std::string& name : changes.Names(v1::Scene::kProbesFieldNumber)) {
    const v1::Probe* settings = FindEntity(scene.probes(), name);
    if (settings == nullptr) {
      probes_.erase(name);
      continue;
    }
    // A probe that is dragged should read the wind, and not the drag.
    const bool is_new = !probes_.contains(name);
    Probe& probe = probes_[name];
    probe.offset = ToVector(settings->position());
    probe.parent = settings->parent();
    probe.motion.Place(actors_.MountOf(probe.parent).transform.Apply(probe.offset), true);
    probe.listener =
        settings->sound().listener().empty() ? probe.parent : settings->sound().listener();
    probe.hearing.Tune(settings->sound(), clock.dt());
    if (is_new) probe.hearing.Start(WindAt(probe));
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
    probe.hearing.Step(WindAt(probe));
  }
  return absl::OkStatus();
}

std::string ProbeSystem::Save() const {
  v1::MotionsState state;
  for (const auto& [name, probe] : probes_) {
    probe.motion.Save(state.add_motions());
    SetVector(state.add_hearing(), probe.hearing.wind);
    SetVector(state.add_hearing(), {probe.hearing.level, probe.hearing.mean, probe.hearing.spread});
  }
  return state.SerializeAsString();
}

absl::Status ProbeSystem::Restore(std::string_view data) {
  v1::MotionsState state;
  RETURN_IF_ERROR(ParseState(data, state));
  RETURN_IF_ERROR(CheckSavedCount(state.motions_size(), probes_.size()));
  auto saved = state.motions().begin();
  for (auto& [name, probe] : probes_) RETURN_IF_ERROR(probe.motion.Restore(*saved++));
  if (state.hearing().empty()) return absl::OkStatus();
  RETURN_IF_ERROR(CheckSavedCount(state.hearing_size(), 2 * probes_.size()));
  constexpr double kLoudest = 1e4;
  auto heard = state.hearing().begin();
  for (auto& [name, probe] : probes_) {
    ASSIGN_OR_RETURN(probe.hearing.wind, RestoreVector(*heard++, kLoudest));
    ASSIGN_OR_RETURN(const glm::dvec3 speeds, RestoreVector(*heard++, kLoudest));
    probe.hearing.level = speeds.x;
    probe.hearing.mean = speeds.y;
    probe.hearing.spread = speeds.z;
  }
  return absl::OkStatus();
}

glm::dvec3 ProbeSystem::WindAt(const Probe& probe) const {
  return glm::dvec3(wind_.Sample(probe.motion.position())) - probe.motion.velocity();
}

void ProbeSystem::PublishSound(const Probe& probe, v1::ProbeState& state) const {
  state.set_level(static_cast<float>(probe.hearing.level));
  state.set_gustiness(static_cast<float>(probe.hearing.gustiness()));
  if (probe.hearing.wind == glm::dvec3(0)) return;
  // Facing +Z with +Y up, the right is -X.
  const glm::dvec3 source =
      Region::Of(actors_.MountOf(probe.listener).transform).OwnDirection(-probe.hearing.wind);
  state.set_azimuth(static_cast<float>(glm::degrees(std::atan2(0 - source.x, source.z))));
  state.set_elevation(
      static_cast<float>(glm::degrees(std::atan2(source.y + 0, std::hypot(source.x, source.z)))));
}

void ProbeSystem::Publish(const v1::Subscription& subscription, v1::Frame& frame) const {
  if (!subscription.probes()) return;
  for (const auto& [name, probe] : probes_) {
    v1::ProbeState& state = *frame.add_probes();
    state.set_name(name);
    SetVector(state.mutable_position(), probe.motion.position());
    SetVector(state.mutable_wind(), WindAt(probe));
    state.set_pressure(wind_.SamplePressure(probe.motion.position()));
    PublishSound(probe, state);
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
