#include "server/session/receivers.h"

#include <set>

#include "common/frame/cloth_nodes.h"
#include "common/scene/transform.h"

namespace squall {
namespace {

v1::Frame FrameOfReceivers(const World& world) {
  v1::Subscription subscription;
  subscription.set_probes(true);
  subscription.set_instances(true);
  subscription.set_cloths(true);
  subscription.set_emitters(true);
  return world.Publish(subscription);
}

}  // namespace

void TraceEveryReceiver(const World& world, TickRecord& record) {
  std::set<std::string> traced;
  for (const TraceValue& trace : record.traces) traced.insert(trace.path);
  const auto add = [&](const std::string& path, std::string_view unit, const glm::dvec3& value) {
    if (!traced.contains(path)) record.traces.push_back({path, unit, value});
  };
  const v1::Frame frame = FrameOfReceivers(world);
  for (const v1::ProbeState& probe : frame.probes())
    add(JoinPath("probes", probe.name()) + ".wind", "m/s", ToVector(probe.wind()));
  for (const v1::InstanceState& instance : frame.instances()) {
    add(JoinPath("instances", instance.name()) + ".sway", "m", ToVector(instance.sway()));
  }
  for (const v1::ActorState& actor : frame.actors()) {
    add(JoinPath("actors", actor.name()) + ".position", "m",
        ToVector(actor.placement().position()));
  }
  for (const v1::ClothState& cloth : frame.cloths()) {
    const auto [low, high] = BoxAround(cloth);
    add(JoinPath("cloths", cloth.name()) + ".min", "m", low);
    add(JoinPath("cloths", cloth.name()) + ".max", "m", high);
  }
  for (const v1::EmitterState& emitter : frame.emitters()) {
    const std::string path = JoinPath("emitters", emitter.name());
    add(path + ".count", "particles", {emitter.count(), 0, 0});
    add(path + ".mean_velocity", "m/s", ToVector(emitter.mean_velocity()));
  }
}

absl::Status VertexComparer::Compare(const World& before, const World& after,
                                     Comparison& comparison) {
  ASSIGN_OR_RETURN(const BentSamples earlier,
                   before_.Sample(FrameOfReceivers(before), before.scene().effective()));
  ASSIGN_OR_RETURN(const BentSamples later,
                   after_.Sample(FrameOfReceivers(after), after.scene().effective()));
  const auto compare = [&](const std::string& section, const auto& bodies, const auto& others) {
    for (const auto& [name, places] : bodies) {
      const auto found = others.find(name);
      if (found == others.end()) continue;
      double widest = 0;
      for (size_t i = 0; i < std::min(places.size(), found->second.size()); ++i) {
        widest = std::max(widest, LengthOf(found->second[i] - places[i]));
      }
      comparison.AddPoint(JoinPath(section, name) + ".vertices", "m",
                          {before.tick(), 0, widest, widest});
    }
  };
  compare("instances", earlier.instances, later.instances);
  compare("actors", earlier.actors, later.actors);
  return absl::OkStatus();
}

}  // namespace squall
