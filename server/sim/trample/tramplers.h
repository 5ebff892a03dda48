// The shapes on actors that trample.
#pragma once

#include <functional>
#include <map>

#include "server/sim/actors/actor_system.h"
#include "server/sim/trample/stamps.h"
#include "squall/v1/particle_state.pb.h"

namespace squall {

class Tramplers {
 public:
  // Whether an actor has crumbled away, and so leaves no mark.
  using HasGone = std::function<bool(const std::string& actor)>;

  Tramplers(const AssetStore& assets, const ActorSystem& actors, HasGone has_gone)
      : assets_(assets), actors_(actors), has_gone_(std::move(has_gone)) {}

  // Takes in the actors that are named, which need not be in the scene.
  absl::Status Configure(const v1::Scene& scene, std::span<const std::string> names);
  // After an edit: what has jumped leaves no trail from where it was.
  void NoteJumps();
  void Clear() { rigs_.clear(); }
  void Step(uint32_t tick_rate, StampList& stamps);

  void AddTo(StateHash& hash) const;
  void Save(v1::TrampleFieldState& state) const;
  absl::Status Restore(const v1::TrampleFieldState& state);

 private:
  struct Shape {
    v1::Collider settings;
    // What each end rides on.
    std::array<std::string, 2> mounts;
    // Of all but a pair, in the space of its joint.
    std::vector<Triangle> triangles;
    double radius = 0;
  };
  struct Rig {
    std::string source;  // All that its shapes were made from.
    std::vector<Shape> shapes;
    // Of each shape's mounts, as the last step left them. Empty after a jump.
    std::vector<Transform> places;
  };

  absl::StatusOr<Shape> MakeShape(const v1::Scene& scene, const std::string& actor,
                                  const v1::Collider& collider) const;

  const AssetStore& assets_;
  const ActorSystem& actors_;
  HasGone has_gone_;
  std::map<std::string, Rig> rigs_;
};

}  // namespace squall
