// A world made from a scene's text, for tests of its wind.
#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

#include "common/scene/schema.h"
#include "common/scene/yaml/reader.h"
#include "server/sim/wind/wind_system.h"
#include "server/sim/world.h"
#include "tests/server/compute/every_backend.h"

namespace squall {

class WindyWorld {
 public:
  explicit WindyWorld(std::string_view yaml,
                      std::unique_ptr<Compute> compute = Must(OpenBackend({Backend::kCpu, 1})))
      : scene_(Must(ParseScene(yaml))),
        compute_(std::move(compute)),
        world_(Must(World::Create(scene_.authored, scene_.library, {assets_, *compute_}))) {}

  // Each is PATH=VALUE.
  void Set(std::initializer_list<std::string_view> assignments, bool teleport = false) {
    v1::Edit edit;
    for (std::string_view text : assignments) *edit.add_changes() = Must(ParseAssignment(text));
    edit.set_teleport(teleport);
    Must(world_->Apply(edit));
  }

  void Step(int ticks = 1) {
    for (int tick = 0; tick < ticks; ++tick) Must(world_->Step());
  }

  absl::Status Restore(const v1::WorldState& state) {
    ASSIGN_OR_RETURN(world_, World::Restore(state, scene_.library, {assets_, *compute_}));
    return absl::OkStatus();
  }

  const WindField& field() const {
    for (const auto& system : world_->systems()) {
      if (system->name() == "wind") return static_cast<const WindSystem&>(*system).field();
    }
    throw std::logic_error("the world has no wind");
  }

  glm::vec3 At(const glm::dvec3& position) const { return field().Sample(position); }
  bool IsStill() const { return field().cells().empty(); }
  const World* operator->() const { return world_.get(); }

 private:
  LoadedScene scene_;
  AssetStore assets_;
  std::unique_ptr<Compute> compute_;
  std::unique_ptr<World> world_;
};

}  // namespace squall
