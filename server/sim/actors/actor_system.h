#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/scene/poses.h"
#include "server/sim/actors/puppet.h"
#include "server/sim/motion.h"
#include "server/sim/system.h"

namespace squall {

// What an entity rides on.
struct Mount {
  Transform transform;
  // The latest Configure or Step moved it by a jump, so its riders have jumped too.
  bool jumped = false;
};

// Whether actors, or the joints of their models, may have been put elsewhere.
inline bool MovesMounts(const SceneChanges& changes) {
  return changes.Touches(v1::Scene::kActorsFieldNumber) ||
         changes.Touches(v1::Scene::kModelsFieldNumber);
}

// Poses the actors from their keys, parents and clips, and the cameras that ride on them.
class ActorSystem final : public System {
 public:
  explicit ActorSystem(const AssetStore& assets) : assets_(assets) {}

  // For a `parent` field of the scene: ACTOR or ACTOR/JOINT. An empty one gives the world itself.
  Mount MountOf(const std::string& parent) const;

  // How an actor's clip has moved a joint from its rest, in the actor's own space. No movement if
  // there is no such actor or joint.
  Mount MovementOf(const std::string& actor, const std::string& joint) const;

  bool IsPlaying(const std::string& actor) const;

  std::string_view name() const override { return "actors"; }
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
  struct Actor {
    Animation animation;
    std::string parent;
    std::string model;
    std::string clip;
    Puppet puppet;
    // The latest Configure gave it another model, size or clip.
    bool reposed = false;
    Mount mount;
    Motion motion;
    bool is_new = true;
  };

  void Update(const std::string& name, const v1::Actor* settings, bool teleport);
  absl::Status UpdatePuppets(const v1::Scene& scene, const SceneChanges& changes);
  void OrderParentsFirst();
  bool SwapsModel(const v1::Scene& scene, const SceneChanges& changes) const;
  absl::Status CheckClipAndJoint(const v1::Scene& scene, const Subject& subject) const;

  const AssetStore& assets_;
  std::map<std::string, Actor> actors_;
  std::vector<Actor*> parents_first_;
  std::map<std::string, v1::Camera> cameras_;
};

}  // namespace squall
