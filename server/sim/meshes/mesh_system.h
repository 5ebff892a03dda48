#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/assets/asset_store.h"
#include "server/sim/actors/actor_system.h"
#include "server/sim/meshes/spring.h"
#include "server/sim/wind/wind_field.h"

namespace squall {

// Gives each instance of a model a spring that the wind leans on. The renderer bends the vertices.
class MeshSystem final : public System {
 public:
  MeshSystem(const AssetStore& assets, const ActorSystem& actors, const WindField& wind)
      : assets_(assets), actors_(actors), wind_(wind) {}

  std::string_view name() const override { return "meshes"; }
  uint32_t revision() const override { return 1; }
  absl::Status Check(const v1::Scene& scene, const SceneChanges& changes) const override;
  absl::Status Configure(const v1::Scene& scene, const SceneChanges& changes,
                         const Clock& clock) override;
  absl::Status Step(const Clock& clock) override;
  uint64_t Hash() const override;
  std::string Save() const override;
  absl::Status Restore(std::string_view data) override;
  void Publish(const v1::Subscription& subscription, v1::Frame& frame) const override;
  void Trace(std::vector<TraceValue>& values) const override;

 private:
  struct Model {
    glm::dvec3 foot{0};  // The middle of its bottom, in metres.
    double height = 0;
    double amount = 0;
    SpringStep spring;
  };
  struct Instance {
    std::string model;
    std::string parent;
    Transform local;
    Transform world;
    Motion motion;
    glm::dvec3 sway{0};
    glm::dvec3 sway_velocity{0};
  };

  absl::Status UpdateModel(const std::string& name, const v1::Model* settings, const Clock& clock);
  void UpdateInstance(const std::string& name, const v1::Instance* settings, bool teleport);
  glm::dvec3 SwayTarget(const Instance& instance, const Model& model) const;

  const AssetStore& assets_;
  const ActorSystem& actors_;
  const WindField& wind_;
  std::map<std::string, Model> models_;
  std::map<std::string, Instance> instances_;
};

}  // namespace squall
