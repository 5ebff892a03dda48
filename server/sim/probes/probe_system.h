#pragma once

#include <map>
#include <string>

#include "server/sim/actors/actor_system.h"
#include "server/sim/probes/hearing.h"
#include "server/sim/wind/wind_field.h"

namespace squall {

// Points that report the wind they feel. They only look on, so they add nothing to the hash, and
// adding one to a recorded scene changes no result.
class ProbeSystem final : public System {
 public:
  ProbeSystem(const ActorSystem& actors, const WindField& wind) : actors_(actors), wind_(wind) {}

  std::string_view name() const override { return "probes"; }
  uint32_t revision() const override { return 1; }
  absl::Status Configure(const v1::Scene& scene, const SceneChanges& changes,
                         const Clock& clock) override;
  absl::Status Step(const Clock& clock) override;
  uint64_t Hash() const override { return 0; }
  std::string Save() const override;
  absl::Status Restore(std::string_view data) override;
  void Publish(const v1::Subscription& subscription, v1::Frame& frame) const override;
  void Trace(std::vector<TraceValue>& values) const override;

 private:
  struct Probe {
    glm::dvec3 offset{0};
    std::string parent;
    std::string listener;
    Motion motion;
    Hearing hearing;
  };

  glm::dvec3 WindAt(const Probe& probe) const;
  void PublishSound(const Probe& probe, v1::ProbeState& state) const;

  const ActorSystem& actors_;
  const WindField& wind_;
  std::map<std::string, Probe> probes_;
};

}  // namespace squall
