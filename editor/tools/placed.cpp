#include "editor/tools/placed.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "common/level/region.h"
#include "common/scene/access.h"
#include "editor/document/entities.h"

namespace squall::ui {
namespace {

// Thousandths are fine enough, and keep a saved scene readable.
glm::dvec3 Tidy(const glm::dvec3& vector) { return glm::round(vector * 1000.0) / 1000.0 + 0.0; }

glm::dvec3 VectorOf(const Value& value) {
  const auto& parts = value.list_value().values();
  if (parts.size() != 3) return glm::dvec3(value.number_value());
  return {parts[0].number_value(), parts[1].number_value(), parts[2].number_value()};
}

const Value& Member(const Value& object, const std::string& key) {
  const auto found = object.struct_value().fields().find(key);
  return found == object.struct_value().fields().end() ? Value::default_instance() : found->second;
}

// A frame's entities are in order of name.
template <typename States>
std::optional<Transform> PlacementIn(const States& states, const std::string& name) {
  const auto found = std::ranges::lower_bound(states, name, {}, &States::value_type::name);
  if (found == states.end() || found->name() != name) return std::nullopt;
  return ToTransform(found->placement());
}

std::optional<Transform> PlacementOf(const Subject& subject, const v1::Frame& frame) {
  switch (subject.field_number) {
    case v1::Scene::kActorsFieldNumber:
      return PlacementIn(frame.actors(), subject.name);
    case v1::Scene::kMotorsFieldNumber:
      return PlacementIn(frame.motors(), subject.name);
    case v1::Scene::kObstaclesFieldNumber:
      return PlacementIn(frame.obstacles(), subject.name);
    case v1::Scene::kClothsFieldNumber:
      return PlacementIn(frame.cloths(), subject.name);
    case v1::Scene::kEmittersFieldNumber:
      return PlacementIn(frame.emitters(), subject.name);
    case v1::Scene::kInstancesFieldNumber:
      return PlacementIn(frame.instances(), subject.name);
    default:
      return std::nullopt;
  }
}

glm::dmat3 RotationOf(const glm::dvec3& degrees) {
  return Transform::From(glm::dvec3(0), degrees, glm::dvec3(1)).basis;
}

}  // namespace

std::optional<Placed> Placed::Of(const Subject& subject, const SceneMirror& mirror,
                                 const v1::Frame& frame,
                                 absl::FunctionRef<double(const glm::dvec3&)> ground_at) {
  const Message* const entity = FindSubject(mirror.Effective(subject), subject);
  if (entity == nullptr) return std::nullopt;
  Placed placed;
  placed.path_ = subject.path();
  placed.fields_ = GroupToValue(*entity);
  if (!placed.Has("position")) return std::nullopt;
  const ParentName parent = SplitParent(Member(placed.fields_, "parent").string_value());
  placed.parent_ = PlacementIn(frame.actors(), parent.actor).value_or(Transform());
  // The mirror follows a drag at once, but only the frame knows where keys and joints put it.
  placed.position_ = placed.parent_.Apply(placed.Vector("position"));
  if (Member(placed.fields_, "on_ground").bool_value() && parent.actor.empty())
    placed.position_.y += ground_at(placed.position_);
  const std::optional<Transform> in_frame = PlacementOf(subject, frame);
  if (in_frame && subject.field_number == v1::Scene::kObstaclesFieldNumber && !placed.Has("size")) {
    (*placed.fields_.mutable_struct_value()->mutable_fields())["size"] =
        VectorValue(Region::Of(*in_frame).half * 2.0);
  }
  if (in_frame && (placed.Has("keys") || !parent.joint.empty()))
    placed.position_ = in_frame->position;
  return placed;
}

glm::dvec3 Placed::Vector(const std::string& field) const {
  return VectorOf(Member(fields_, field));
}

glm::dmat3 Placed::Axes() const {
  const glm::dmat3 axes = parent_.basis * RotationOf(Vector("rotation"));
  return {Normalized(axes[0]), Normalized(axes[1]), Normalized(axes[2])};
}

void Placed::AddMove(const glm::dvec3& by, v1::Edit& edit) const {
  AddChange("position", glm::dvec3(1), glm::inverse(parent_.basis) * by, edit);
}

void Placed::AddTurn(const glm::dvec3& axis, double degrees, v1::Edit& edit) const {
  if (!Turns()) return;
  // A mirrored parent reverses the sense of a turn.
  const glm::dvec3 local =
      Normalized(glm::inverse(parent_.basis) * axis * glm::determinant(parent_.basis));
  const glm::dvec3 before = Vector("rotation");
  const glm::dmat3 turn = glm::mat3_cast(glm::angleAxis(glm::radians(degrees), local));
  AddChange("rotation", glm::dvec3(1), EulerAnglesOf(turn * RotationOf(before)) - before, edit);
}

void Placed::AddSize(const glm::dvec3& factor, v1::Edit& edit) const {
  if (Has("width")) {
    const glm::dvec3 size = Tidy(glm::dvec3(Vector("width").x, 0, Vector("depth").x) * factor);
    *edit.add_changes() = SetChange(JoinPath(path_, "width"), NumberValue(size.x));
    *edit.add_changes() = SetChange(JoinPath(path_, "depth"), NumberValue(size.z));
    return;
  }
  if (Stretches()) return AddChange(Has("size") ? "size" : "scale", factor, glm::dvec3(0), edit);
  for (const char* field : {"radius", "end_radius", "length", "scale"}) {
    if (!Member(fields_, field).has_number_value()) continue;
    const double size = std::max(Tidy(Vector(field) * factor).x, Vector(field).x > 0 ? 0.01 : 0.0);
    *edit.add_changes() = SetChange(JoinPath(path_, field), NumberValue(size));
  }
}

void Placed::AddChange(const std::string& field, const glm::dvec3& factor, const glm::dvec3& offset,
                       v1::Edit& edit) const {
  const auto changed = [&](const Value& value) {
    return VectorValue(Tidy(offset + factor * VectorOf(value)));
  };
  Value keys = Member(fields_, "keys");
  bool keyed = false;
  for (Value& key : *keys.mutable_list_value()->mutable_values()) {
    if (IsNull(Member(key, field))) continue;
    (*key.mutable_struct_value()->mutable_fields())[field] = changed(Member(key, field));
    keyed = true;
  }
  *edit.add_changes() = keyed ? SetChange(JoinPath(path_, "keys"), keys)
                              : SetChange(JoinPath(path_, field), changed(Member(fields_, field)));
}

}  // namespace squall::ui
