#include "server/sim/meshes/mesh_system.h"

#include <array>
#include <cmath>
#include <glm/geometric.hpp>

#include "common/assets/model.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// Where the wind is felt, as a share of the height. Higher up it has more leverage.
struct FeelingPoint {
  double height;
  double weight;
};
constexpr std::array<FeelingPoint, 3> kFeelingPoints = {{{0.3, 0.2}, {0.55, 0.4}, {0.85, 0.4}}};

// From 0 to 1. Drag on a plant grows more slowly than the square of the speed, because the plant
// folds away from it, and the lean levels off as it lies down.
double LeanShare(double speed) {
  constexpr double kHalfLeanSpeed = 14;
  const double ratio = speed / kHalfLeanSpeed;
  const double load = ratio * std::sqrt(ratio);
  return load / (1 + load);
}

double FlushTiny(double x) { return std::abs(x) < 1e-12 ? 0 : x; }

}  // namespace

absl::Status MeshSystem::Check(const v1::Scene& scene, const SceneChanges& changes) const {
  for (const std::string& name : changes.Names(v1::Scene::kModelsFieldNumber)) {
    if (const v1::Model* model = FindEntity(scene.models(), name)) {
      if (const auto found = assets_.Model(model->asset()); !found.ok()) {
        return BadInput("{}: {}", JoinPath("models", name), MessageOf(found.status()));
      }
    }
  }
  return absl::OkStatus();
}

absl::Status MeshSystem::UpdateModel(const std::string& name, const v1::Model* settings,
                                     const Clock& clock) {
  if (settings == nullptr) {
    models_.erase(name);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const auto asset, assets_.Model(settings->asset()));
  const double scale = MetresPerUnit(
      *asset, settings->has_height() ? std::optional(settings->height()) : std::nullopt);
  const ModelBounds bounds = BoundsOf(*asset);
  const glm::dvec3 min = glm::dvec3(bounds.min) * scale;
  const glm::dvec3 max = glm::dvec3(bounds.max) * scale;
  const v1::Sway& sway = settings->sway();
  models_[name] = {.foot = {(min.x + max.x) / 2, min.y, (min.z + max.z) / 2},
                   .height = max.y - min.y,
                   .amount = sway.amount(),
                   .spring = SpringStep::For(sway.frequency(), sway.damping(), clock.dt())};
  return absl::OkStatus();
}

void MeshSystem::UpdateInstance(const std::string& name, const v1::Instance* settings,
                                bool teleport) {
  if (settings == nullptr) {
    instances_.erase(name);
    return;
  }
  const auto [entry, is_new] = instances_.try_emplace(name);
  Instance& instance = entry->second;
  const Mount mount = actors_.MountOf(settings->parent());
  const bool jumped = is_new || teleport || mount.jumped || instance.parent != settings->parent();
  instance.model = settings->model();
  instance.parent = settings->parent();
  instance.local = Transform::From(ToVector(settings->position()), ToVector(settings->rotation()),
                                   ToVector(settings->scale()));
  instance.world = mount.transform * instance.local;
  instance.motion.Place(instance.world.position, jumped);
}

absl::Status MeshSystem::Configure(const v1::Scene& scene, const SceneChanges& changes,
                                   const Clock& clock) {
  for (const std::string& name : changes.Names(v1::Scene::kModelsFieldNumber)) {
    RETURN_IF_ERROR(UpdateModel(name, FindEntity(scene.models(), name), clock));
  }
  for (const std::string& name : changes.Names(v1::Scene::kInstancesFieldNumber)) {
    UpdateInstance(name, FindEntity(scene.instances(), name), changes.teleport);
  }
  if (!changes.Touches(v1::Scene::kActorsFieldNumber)) return absl::OkStatus();
  for (auto& [name, instance] : instances_) {
    if (instance.parent.empty()) continue;
    const Mount mount = actors_.MountOf(instance.parent);
    instance.world = mount.transform * instance.local;
    instance.motion.Place(instance.world.position, mount.jumped);
  }
  return absl::OkStatus();
}

glm::dvec3 MeshSystem::SwayTarget(const Instance& instance, const Model& model) const {
  const glm::dvec3 foot = instance.world.Apply(model.foot);
  const glm::dvec3 stem = instance.world.basis[1] * model.height;
  glm::dvec3 wind = -instance.motion.velocity();
  for (const FeelingPoint& point : kFeelingPoints) {
    wind += point.weight * glm::dvec3(wind_.Sample(foot + stem * point.height));
  }
  const glm::dvec3 up = Normalized(stem);
  const glm::dvec3 across = wind - up * glm::dot(wind, up);
  return Normalized(across) * (LeanShare(LengthOf(across)) * model.amount * LengthOf(stem));
}

absl::Status MeshSystem::Step(const Clock& clock) {
  for (auto& [name, instance] : instances_) {
    const Mount mount = actors_.MountOf(instance.parent);
    instance.world = mount.transform * instance.local;
    instance.motion.Step(instance.world.position, mount.jumped, clock.tick_rate);

    const Model& model = models_.at(instance.model);
    const SpringStep& spring = model.spring;
    const glm::dvec3 target = SwayTarget(instance, model);
    for (int axis = 0; axis < 3; ++axis) {
      const double x = instance.sway[axis] - target[axis];
      const double v = instance.sway_velocity[axis];
      instance.sway[axis] = FlushTiny(target[axis] + spring.x_from_x * x + spring.x_from_v * v);
      instance.sway_velocity[axis] = FlushTiny(spring.v_from_x * x + spring.v_from_v * v);
    }
  }
  return absl::OkStatus();
}

uint64_t MeshSystem::Hash() const {
  StateHash hash;
  for (const auto& [name, instance] : instances_) {
    instance.motion.AddTo(hash);
    hash.Add(instance.sway);
    hash.Add(instance.sway_velocity);
  }
  return hash.value();
}

std::string MeshSystem::Save() const {
  v1::MeshesState state;
  for (const auto& [name, instance] : instances_) {
    v1::MeshesState::Instance& saved = *state.add_instances();
    instance.motion.Save(saved.mutable_motion());
    SetVector(saved.mutable_sway(), instance.sway);
    SetVector(saved.mutable_sway_velocity(), instance.sway_velocity);
  }
  return state.SerializeAsString();
}

absl::Status MeshSystem::Restore(std::string_view data) {
  constexpr double kLargest = 1e30;
  v1::MeshesState state;
  RETURN_IF_ERROR(ParseState(data, state));
  RETURN_IF_ERROR(CheckSavedCount(state.instances_size(), instances_.size()));
  auto saved = state.instances().begin();
  for (auto& [name, instance] : instances_) {
    RETURN_IF_ERROR(instance.motion.Restore(saved->motion()));
    ASSIGN_OR_RETURN(instance.sway, RestoreVector(saved->sway(), kLargest));
    ASSIGN_OR_RETURN(instance.sway_velocity, RestoreVector(saved->sway_velocity(), kLargest));
    ++saved;
  }
  return absl::OkStatus();
}

void MeshSystem::Publish(const v1::Subscription& subscription, v1::Frame& frame) const {
  if (!subscription.instances()) return;
  for (const auto& [name, instance] : instances_) {
    v1::InstanceState& state = *frame.add_instances();
    state.set_name(name);
    state.set_model(instance.model);
    SetPlacement(state.mutable_placement(), instance.world);
    SetVector(state.mutable_sway(), instance.sway);
    SetVector(state.mutable_sway_velocity(), instance.sway_velocity);
  }
}

void MeshSystem::Trace(std::vector<TraceValue>& values) const {
  size_t index = 0;
  for (const auto& [name, instance] : instances_) {
    if (index++ % TraceStride(instances_.size()) != 0) continue;
    values.push_back({JoinPath("instances", name) + ".sway", "m", instance.sway});
  }
}

}  // namespace squall
