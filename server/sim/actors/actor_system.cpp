#include "server/sim/actors/actor_system.h"

#include <algorithm>

#include "common/scene/schema.h"

namespace squall {

Mount ActorSystem::MountOf(const std::string& parent) const {
  const auto found = actors_.find(parent);
  return found == actors_.end() ? Mount{} : found->second.mount;
}

absl::Status ActorSystem::Check(const v1::Scene& scene, const SceneChanges& changes) const {
  for (const Subject& subject : changes.subjects) {
    const Section* section = SectionOf(subject.field());
    const Message* entity = section == nullptr ? nullptr : section->find(scene, subject.name);
    const Field* field =
        entity == nullptr ? nullptr : FindField(*entity->GetDescriptor(), "parent");
    if (field == nullptr) continue;
    const ParentName parent = SplitParent(entity->GetReflection()->GetString(*entity, field));
    if (!parent.joint.empty()) {
      return BadInput("{}.parent names the joint {}, which {} does not have", subject.path(),
                      parent.joint, parent.actor);
    }
  }
  return absl::OkStatus();
}

void ActorSystem::Update(const std::string& name, const v1::Actor* settings, bool teleport) {
  if (settings == nullptr) {
    actors_.erase(name);
    return;
  }
  Actor& actor = actors_[name];
  // Changing a key or a parent puts an actor elsewhere; only changing its place moves it there.
  actor.mount.jumped = teleport || actor.parent != settings->parent() || !settings->keys().empty();
  actor.animation = Animation(*settings);
  actor.parent = settings->parent();
  actor.model = settings->model();
}

void ActorSystem::OrderParentsFirst() {
  std::multimap<int, Actor*> by_depth;
  for (auto& [name, actor] : actors_) {
    int depth = 0;
    for (const Actor* above = &actor; !above->parent.empty(); ++depth) {
      above = &actors_.at(SplitParent(above->parent).actor);
    }
    by_depth.emplace(depth, &actor);
  }
  parents_first_.clear();
  for (const auto& [depth, actor] : by_depth) parents_first_.push_back(actor);
}

absl::Status ActorSystem::Configure(const v1::Scene& scene, const SceneChanges& changes,
                                    const Clock& clock) {
  for (const std::string& name : changes.Names(v1::Scene::kCamerasFieldNumber)) {
    cameras_.erase(name);
    if (const v1::Camera* camera = FindEntity(scene.cameras(), name)) cameras_[name] = *camera;
  }
  for (Actor* actor : parents_first_) actor->mount.jumped = false;
  if (!changes.Touches(v1::Scene::kActorsFieldNumber)) return absl::OkStatus();

  for (const std::string& name : changes.Names(v1::Scene::kActorsFieldNumber)) {
    Update(name, FindEntity(scene.actors(), name), changes.teleport);
  }
  OrderParentsFirst();
  for (Actor* actor : parents_first_) {
    const Mount parent = MountOf(actor->parent);
    Mount& mount = actor->mount;
    const Transform placed = parent.transform * actor->animation.At(clock.time()).ToTransform();
    mount.jumped = (mount.jumped || parent.jumped || actor->is_new) && placed != mount.transform;
    mount.transform = placed;
    actor->motion.Place(placed.position, mount.jumped);
    actor->is_new = false;
  }
  return absl::OkStatus();
}

absl::Status ActorSystem::Step(const Clock& clock) {
  for (Actor* actor : parents_first_) {
    const Mount parent = MountOf(actor->parent);
    Mount& mount = actor->mount;
    mount.transform = parent.transform * actor->animation.At(clock.time()).ToTransform();
    const bool jumped =
        parent.jumped || actor->animation.Jumps(clock.previous_time(), clock.time());
    mount.jumped = actor->motion.Step(mount.transform.position, jumped, clock.tick_rate);
  }
  return absl::OkStatus();
}

uint64_t ActorSystem::Hash() const {
  StateHash hash;
  for (const auto& [name, actor] : actors_) actor.motion.AddTo(hash);
  return hash.value();
}

std::string ActorSystem::Save() const {
  v1::MotionsState state;
  for (const auto& [name, actor] : actors_) actor.motion.Save(state.add_motions());
  return state.SerializeAsString();
}

absl::Status ActorSystem::Restore(std::string_view data) {
  v1::MotionsState state;
  RETURN_IF_ERROR(ParseState(data, state));
  RETURN_IF_ERROR(CheckSavedCount(state.motions_size(), actors_.size()));
  auto saved = state.motions().begin();
  for (auto& [name, actor] : actors_) RETURN_IF_ERROR(actor.motion.Restore(*saved++));
  return absl::OkStatus();
}

void ActorSystem::Publish(const v1::Subscription& /*subscription*/, v1::Frame& frame) const {
  for (const auto& [name, actor] : actors_) {
    v1::ActorState& state = *frame.add_actors();
    state.set_name(name);
    state.set_model(actor.model);
    SetPlacement(state.mutable_placement(), actor.mount.transform);
    SetVector(state.mutable_velocity(), actor.motion.velocity());
  }
  for (const auto& [name, camera] : cameras_) {
    const Transform parent = MountOf(camera.parent()).transform;
    v1::CameraState& state = *frame.add_cameras();
    state.set_name(name);
    state.set_fov(static_cast<float>(camera.fov()));
    SetVector(state.mutable_position(), parent.Apply(ToVector(camera.position())));
    SetVector(state.mutable_target(), parent.Apply(ToVector(camera.target())));
  }
}

void ActorSystem::Trace(std::vector<TraceValue>& values) const {
  size_t index = 0;
  for (const auto& [name, actor] : actors_) {
    if (index++ % TraceStride(actors_.size()) != 0) continue;
    values.push_back({JoinPath("actors", name) + ".position", "m", actor.motion.position()});
  }
}

}  // namespace squall
