#include "server/session/receivers.h"

#include <set>

#include "common/scene/transform.h"

namespace squall {
namespace {

v1::Frame FrameOfReceivers(const World& world) {
  v1::Subscription subscription;
  subscription.set_probes(true);
  subscription.set_instances(true);
  return world.Publish(subscription);
}

}  // namespace

void TraceEveryReceiver(const World& world, TickRecord& record) {
  std::set<std::string> traced;
  for (const TraceValue& trace : record.traces) traced.insert(trace.path);
  const auto add = [&](const std::string& path, std::string_view unit, const v1::Vec3& value) {
    if (!traced.contains(path)) record.traces.push_back({path, unit, ToVector(value)});
  };
  const v1::Frame frame = FrameOfReceivers(world);
  for (const v1::ProbeState& probe : frame.probes())
    add(JoinPath("probes", probe.name()) + ".wind", "m/s", probe.wind());
  for (const v1::InstanceState& instance : frame.instances()) {
    add(JoinPath("instances", instance.name()) + ".sway", "m", instance.sway());
  }
  for (const v1::ActorState& actor : frame.actors()) {
    add(JoinPath("actors", actor.name()) + ".position", "m", actor.placement().position());
  }
}

absl::Status CompareBentVertices(const World&, const World&, const AssetStore&, Comparison&) {
  return absl::OkStatus();
}

}  // namespace squall
