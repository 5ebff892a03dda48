#include "client/render/framing.h"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <limits>
#include <map>
#include <optional>
#include <string>

#include "client/render/placement.h"
#include "common/assets/asset_store.h"
#include "common/assets/model.h"
#include "common/frame/cloth_nodes.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {
namespace {

struct LocalBox {
  glm::dvec3 min;
  glm::dvec3 max;
};

// For what has no size of its own.
const LocalBox kMarkerBox{glm::dvec3(-0.25), glm::dvec3(0.25)};

// In metres, for each model of the scene that has arrived.
std::map<std::string, LocalBox> MeasureModels(const Snapshot& snapshot) {
  std::map<std::string, LocalBox> boxes;
  for (const auto& [name, model] : snapshot.scene.models()) {
    const auto asset = snapshot.assets.Model(model.asset());
    if (!asset.ok()) continue;
    const ModelBounds bounds = InMetres(BoundsOf(**asset), FitOf(**asset, HeightOf(model)));
    boxes[name] = {bounds.min, bounds.max};
  }
  return boxes;
}

LocalBox BoxOfMotor(const v1::MotorState& motor) {
  const double radius = std::max(motor.start_radius(), motor.end_radius());
  if (motor.shape() == v1::Motor::SPHERE) return {glm::dvec3(-radius), glm::dvec3(radius)};
  return {{-radius, -radius, 0}, {radius, radius, motor.length()}};
}

EntityBox InWorld(Entity entity, const Transform& placement, const LocalBox& box) {
  EntityBox result{std::move(entity), placement.Apply(box.min), placement.Apply(box.min)};
  for (const glm::dvec3& corner : CornersOf(box.min, box.max)) {
    result.min = glm::min(result.min, placement.Apply(corner));
    result.max = glm::max(result.max, placement.Apply(corner));
  }
  return result;
}

EntityBox BoxOfVolume(const v1::VolumeBox& volume) {
  const glm::dvec3 cells(volume.cells_x(), volume.cells_y(), volume.cells_z());
  const glm::dvec3 origin = ToVector(volume.origin());
  return {.min = origin, .max = origin + cells * volume.cell_size()};
}

bool IsProbeOutside(const EntityBox& box, const EntityBox& volume) {
  return box.entity.section == "probes" &&
         glm::distance(box.min, glm::clamp(box.min, volume.min, volume.max)) > 1;
}

// So that what moves stays in the picture.
void AddKeyedPlaces(const v1::Scene& scene, std::vector<EntityBox>& boxes) {
  const auto add = [&](const auto& entities) {
    for (const auto& [name, entity] : entities) {
      if (!entity.parent().empty()) continue;
      for (const v1::Key& key : entity.keys()) {
        if (key.has_position())
          boxes.push_back(InWorld({}, {ToVector(key.position())}, kMarkerBox));
      }
    }
  };
  add(scene.actors());
  add(scene.motors());
}

}  // namespace

std::vector<EntityBox> EntityBoxes(const Snapshot& snapshot) {
  const std::map<std::string, LocalBox> models = MeasureModels(snapshot);
  std::vector<EntityBox> boxes;
  const auto add_modelled = [&](const char* section, const auto& state) {
    const auto model = models.find(state.model());
    boxes.push_back(InWorld({section, state.name()}, ToTransform(state.placement()),
                            model == models.end() ? kMarkerBox : model->second));
  };
  for (const v1::InstanceState& state : snapshot.frame.instances()) {
    if (!state.hidden()) add_modelled("instances", state);
  }
  for (const v1::ActorState& state : snapshot.frame.actors()) add_modelled("actors", state);
  for (const v1::MotorState& motor : snapshot.frame.motors()) {
    const Entity entity =
        motor.effect().empty() ? Entity{"motors", motor.name()} : Entity{"effects", motor.effect()};
    boxes.push_back(InWorld(entity, ToTransform(motor.placement()), BoxOfMotor(motor)));
  }
  for (const v1::ClothState& cloth : snapshot.frame.cloths()) {
    const auto [low, high] = BoxAround(cloth);
    boxes.push_back({{"cloths", cloth.name()}, low, high});
  }
  const LocalBox unit{glm::dvec3(-0.5), glm::dvec3(0.5)};
  for (const v1::ObstacleState& obstacle : snapshot.frame.obstacles()) {
    boxes.push_back(
        InWorld({"obstacles", obstacle.name()}, ToTransform(obstacle.placement()), unit));
  }
  for (const v1::ZoneState& zone : snapshot.frame.zones()) {
    boxes.push_back(InWorld({"zones", zone.name()}, ToTransform(zone.placement()), unit));
  }
  // Its shape would swallow every click inside it, so it is a marker.
  for (const v1::EmitterState& emitter : snapshot.frame.emitters()) {
    boxes.push_back(InWorld({"emitters", emitter.name()},
                            {ToVector(emitter.placement().position())}, kMarkerBox));
  }
  for (const v1::ProbeState& probe : snapshot.frame.probes()) {
    boxes.push_back(InWorld({"probes", probe.name()}, {ToVector(probe.position())}, kMarkerBox));
  }
  return boxes;
}

Camera CameraFraming(std::span<const EntityBox> boxes, double aspect) {
  constexpr double kFilledShare = 0.9;
  constexpr double kNearestMetres = 0.1;
  if (boxes.empty()) return {};

  Camera camera{.position = {0, 0.22, 1}, .target = {0, 0, 0}, .fov_degrees = 40};
  const glm::dmat3 axes = AxesOf(camera);
  const glm::dvec2 slope = HalfViewAtOneMetre(camera, aspect) * kFilledShare;

  // In the camera's axes, each side of the view slides in until it touches a corner. The sides
  // are x = high + slope z and x = low - slope z, and likewise for y.
  constexpr double kFar = std::numeric_limits<double>::infinity();
  glm::dvec3 low(kFar);
  glm::dvec3 high(-kFar);
  for (const EntityBox& box : boxes) {
    for (const glm::dvec3& corner : CornersOf(box.min, box.max)) {
      const glm::dvec3 seen = corner * axes;
      low = glm::min(low, seen + glm::dvec3(slope * seen.z, 0));
      high = glm::max(high, seen - glm::dvec3(slope * seen.z, 0));
    }
  }
  const glm::dvec2 sides_meet = glm::dvec2(low - high) / (2.0 * slope);
  const glm::dvec3 middle = (low + high) / 2.0;
  const double back = std::min({sides_meet.x, sides_meet.y, low.z - kNearestMetres});
  camera.position = axes * glm::dvec3(middle.x, middle.y, back);
  camera.target = axes * middle;
  return camera;
}

Camera CameraFraming(const Snapshot& snapshot, double aspect) {
  std::vector<EntityBox> boxes = EntityBoxes(snapshot);
  const bool is_bare = boxes.empty();
  if (snapshot.frame.has_volume()) {
    const EntityBox volume = BoxOfVolume(snapshot.frame.volume());
    std::erase_if(boxes, [&](const EntityBox& box) { return IsProbeOutside(box, volume); });
    if (snapshot.scene.models().empty() && snapshot.scene.cloths().empty() &&
        snapshot.scene.emitters().empty())
      boxes.push_back(volume);
  }
  // Room for their particles, which does not change as those move.
  for (const v1::EmitterState& emitter : snapshot.frame.emitters()) {
    const v1::Emitter* const settings = FindEntity(snapshot.scene.emitters(), emitter.name());
    if (settings == nullptr) continue;
    const glm::dvec3 half = glm::clamp(ToVector(settings->extent()) / 2.0, 1.5, 6.0);
    const glm::dvec3 at = ToVector(emitter.placement().position());
    boxes.push_back({{}, at - half * glm::dvec3(1, 0.3, 1), at + half});
  }
  const v1::Terrain& terrain = snapshot.scene.terrain();
  if ((terrain.hills() || !terrain.model().empty()) && is_bare) {
    const glm::dvec3 reach(terrain.width() / 2, 0, terrain.width() / 2);
    boxes.push_back(InWorld({}, {ToVector(terrain.position())},
                            {-reach, reach + glm::dvec3(0, terrain.height(), 0)}));
  }
  AddKeyedPlaces(snapshot.scene, boxes);
  // A cloth may yet fly any way.
  for (EntityBox& box : boxes) {
    const double room = box.entity.section == "cloths" ? 0.1 * glm::distance(box.min, box.max) : 0;
    box.min -= room;
    box.max += room;
  }
  return CameraFraming(boxes, aspect);
}

}  // namespace squall::render
