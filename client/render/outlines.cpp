#include "client/render/outlines.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <string_view>

#include "client/render/motor_outline.h"
#include "client/render/placement.h"
#include "common/frame/cloth_nodes.h"
#include "common/frame/particle_lists.h"
#include "squall/v1/frame.pb.h"

namespace squall::render {
namespace {

const Pen kSelectedPen{{255, 196, 48, 255}, 2.5F};
const Pen kVolumePen{{255, 255, 255, 150}, 1};
const Pen kProbePen{{255, 255, 255, 255}, 1.75F};
const Pen kZonePen{{150, 200, 255, 220}};
const Pen kActorPen{{255, 232, 170, 255}};

// A probe's arrow is the path of the air in this time.
constexpr double kProbeArrowSeconds = 0.25;
constexpr double kBracketShare = 0.35;

bool IsSelected(const ViewOptions& options, std::string_view section, const std::string& name) {
  return options.selected.section == section && options.selected.name == name;
}

void OutlineVolume(const v1::VolumeBox& volume, LineList& lines) {
  const glm::dvec3 cells(volume.cells_x(), volume.cells_y(), volume.cells_z());
  lines.AddBox({ToVector(volume.origin())}, {}, cells * volume.cell_size(), kVolumePen);
}

// That of the actor which it rides on.
glm::dvec3 TravelOf(const v1::MotorState& motor, const Snapshot& snapshot) {
  const auto authored = snapshot.scene.motors().find(motor.name());
  if (authored == snapshot.scene.motors().end()) return {};
  const std::string& parent = authored->second.parent();
  const std::string actor_name = parent.substr(0, parent.find('/'));
  const auto& actors = snapshot.frame.actors();
  const auto actor = std::lower_bound(
      actors.begin(), actors.end(), actor_name,
      [](const v1::ActorState& one, const std::string& name) { return one.name() < name; });
  if (actor == actors.end() || actor->name() != actor_name) return {};
  return ToVector(actor->velocity());
}

void OutlineProbe(const v1::ProbeState& probe, const Pen& pen, LineList& lines) {
  const glm::dvec3 at = ToVector(probe.position());
  const glm::dmat3 facing = AxesOf({.position = lines.eye(), .target = at});
  const double radius = 4 * lines.MetresPerPixelAt(at);
  lines.AddArc(at, facing[0] * radius, facing[1] * radius, pen);

  const glm::dvec3 path = ToVector(probe.wind()) * kProbeArrowSeconds;
  if (glm::length(path) > radius)
    lines.AddArrow(at + glm::normalize(path) * radius, at + path, pen);
}

// A diamond, with a nose that points the way it faces.
void OutlineActor(const v1::ActorState& actor, const Pen& pen, LineList& lines) {
  const Transform placement = ToTransform(actor.placement());
  const double size = 8 * lines.MetresPerPixelAt(placement.position);
  const auto tip = [&](int axis, double reach) {
    return placement.position + UnitOr(placement.basis[axis], glm::dvec3(0)) * (reach * size);
  };
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 4; ++i) {
      lines.Add(tip(axis, i & 1 ? 1 : -1), tip((axis + 1) % 3, i & 2 ? 1 : -1), pen);
    }
  }
  lines.AddArrow(tip(2, 1), tip(2, 3), pen);
}

void Bracket(const v1::Placement& placement, const ModelBounds& box, LineList& lines) {
  lines.AddBox(ToTransform(placement), box.min, box.max, kSelectedPen, kBracketShare);
}

void OutlineActors(const v1::Frame& frame, const ViewOptions& options, MeasureModel measure,
                   LineList& lines) {
  for (const v1::ActorState& actor : frame.actors()) {
    const bool selected = IsSelected(options, "actors", actor.name());
    if (const std::optional<ModelBounds> box = measure(actor.model())) {
      if (selected) Bracket(actor.placement(), *box, lines);
    } else if (selected || options.actors) {
      OutlineActor(actor, selected ? kSelectedPen : kActorPen, lines);
    }
  }
}

void OutlineSelectedInstance(const v1::Frame& frame, const std::string& name, MeasureModel measure,
                             LineList& lines) {
  for (const v1::InstanceState& instance : frame.instances()) {
    if (instance.name() != name) continue;
    const ModelBounds stand_in{{-0.5, 0, -0.5}, {0.5, 1, 0.5}};
    Bracket(instance.placement(), measure(instance.model()).value_or(stand_in), lines);
  }
}

// A box or an ellipsoid from -0.5 to 0.5.
void OutlineShape(const Transform& placement, bool is_round, const Pen& pen, LineList& lines) {
  if (!is_round) return lines.AddBox(placement, glm::dvec3(-0.5), glm::dvec3(0.5), pen);
  for (int axis = 0; axis < 3; ++axis) {
    lines.AddArc(placement.position, placement.basis[axis] / 2.0,
                 placement.basis[(axis + 1) % 3] / 2.0, pen);
  }
}

void OutlineZone(const v1::ZoneState& zone, const Pen& pen, LineList& lines) {
  const bool is_round = zone.shape() == v1::Zone::SPHERE;
  Transform placement = ToTransform(zone.placement());
  OutlineShape(placement, is_round, pen, lines);
  const glm::dvec3 path = ToVector(zone.ambient().velocity()) * kProbeArrowSeconds;
  if (path != glm::dvec3(0))
    lines.AddArrow(placement.position - path, placement.position + path, pen);
  for (int axis = 0; axis < 3; ++axis)
    placement.basis[axis] += Normalized(placement.basis[axis]) * (2.0 * zone.blend());
  OutlineShape(placement, is_round, {{glm::u8vec3(pen.color), 70}, 1}, lines);
}

void OutlineLevel(const Snapshot& snapshot, const ViewOptions& options, LineList& lines) {
  for (const v1::ZoneState& zone : snapshot.frame.zones()) {
    const bool selected = IsSelected(options, "zones", zone.name());
    if (selected || options.zones) OutlineZone(zone, selected ? kSelectedPen : kZonePen, lines);
  }
  for (const v1::ObstacleState& obstacle : snapshot.frame.obstacles()) {
    const bool selected = IsSelected(options, "obstacles", obstacle.name());
    const v1::Obstacle* const settings = FindEntity(snapshot.scene.obstacles(), obstacle.name());
    // One that is not drawn solid is a helper, as a zone is.
    if (!selected && !(options.zones && settings != nullptr && !settings->visible())) continue;
    OutlineShape(ToTransform(obstacle.placement()), obstacle.shape() == v1::Obstacle::SPHERE,
                 selected ? kSelectedPen : kVolumePen, lines);
  }
}

// A ring about each one's axis, and that axis.
void OutlineVorticals(const v1::Particles& lists, const Pen& pen, LineList& lines) {
  constexpr int kMostOutlined = 500;
  for (int i = 0; i < std::min(lists.ids_size(), kMostOutlined); ++i) {
    const double radius = NumberIn(lists.sizes(), i) / 2;
    if (!(radius > 0)) continue;
    const glm::dvec3 middle = ToVector(lists.origin()) + glm::dvec3(VectorIn(lists.positions(), i));
    const glm::dmat3 axes = FacingBasis(UnitOr(VectorIn(lists.normals(), i), {0, 1, 0})) * radius;
    lines.AddArc(middle, axes[0], axes[1], pen);
    lines.AddArrow(middle - axes[2], middle + axes[2], pen);
  }
}

// Only what is selected, or cannot be seen otherwise.
void OutlineEmitters(const Snapshot& snapshot, const ViewOptions& options, LineList& lines) {
  for (const v1::EmitterState& emitter : snapshot.frame.emitters()) {
    const v1::Emitter* const settings = FindEntity(snapshot.scene.emitters(), emitter.name());
    const bool selected = IsSelected(options, "emitters", emitter.name());
    if (settings == nullptr) continue;
    if (settings->draw() == v1::Emitter::NONE && !settings->muted() && (selected || options.motors))
      OutlineVorticals(emitter.particles(),
                       {{glm::u8vec3((selected ? kSelectedPen : kZonePen).color), 110}, 1}, lines);
    if (!selected) continue;
    Transform shape = ToTransform(emitter.placement());
    glm::dvec3 extent = ToVector(settings->extent());
    if (settings->shape() == v1::Emitter::POINT)
      extent = glm::dvec3(14 * lines.MetresPerPixelAt(shape.position));
    if (settings->shape() == v1::Emitter::DISC) extent.y = 0;
    for (int axis = 0; axis < 3; ++axis) shape.basis[axis] *= extent[axis];
    OutlineShape(shape, settings->shape() != v1::Emitter::BOX, kSelectedPen, lines);
  }
}

}  // namespace

void AddOutlines(const Snapshot& snapshot, const ViewOptions& options, MeasureModel measure,
                 LineList& lines) {
  const v1::Frame& frame = snapshot.frame;
  if (options.volume) OutlineVolume(frame.volume(), lines);
  for (const v1::MotorState& motor : frame.motors()) {
    const bool selected = IsSelected(options, "motors", motor.name()) ||
                          IsSelected(options, "effects", motor.effect());
    if (!selected && !options.motors) continue;
    OutlineMotor(motor, TravelOf(motor, snapshot), selected ? kSelectedPen : PenFor(motor), lines);
  }
  for (const v1::ProbeState& probe : frame.probes()) {
    const bool selected = IsSelected(options, "probes", probe.name());
    if (selected || options.probes) OutlineProbe(probe, selected ? kSelectedPen : kProbePen, lines);
  }
  OutlineActors(frame, options, measure, lines);
  OutlineLevel(snapshot, options, lines);
  OutlineEmitters(snapshot, options, lines);
  for (const v1::ClothState& cloth : frame.cloths()) {
    if (!IsSelected(options, "cloths", cloth.name())) continue;
    const auto [low, high] = BoxAround(cloth);
    lines.AddBox({}, low, high, kSelectedPen, kBracketShare);
  }
  if (options.selected.section == "instances") {
    OutlineSelectedInstance(frame, options.selected.name, measure, lines);
  }
}

}  // namespace squall::render
