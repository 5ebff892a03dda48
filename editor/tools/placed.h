// Moving, turning and sizing any entity that has a position.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>
#include <optional>
#include <string>

#include "client/link/scene_mirror.h"
#include "common/scene/transform.h"
#include "common/scene/value.h"

namespace squall::ui {

// An entity as it stood when a drag began. Each change is from there, and takes its keys along.
class Placed {
 public:
  // Nothing if the entity has no position.
  static std::optional<Placed> Of(const Subject& subject, const SceneMirror& mirror,
                                  const v1::Frame& frame,
                                  absl::FunctionRef<double(const glm::dvec3&)> ground_at);

  // In the world.
  const glm::dvec3& position() const { return position_; }
  glm::dmat3 Axes() const;
  bool Turns() const { return Has("rotation"); }
  bool Sizes() const { return Has("scale") || Has("radius") || Has("size"); }
  // It can be sized along each of its axes.
  bool Stretches() const { return Sizes() && !Has("radius") && !Has("grid"); }

  // Both are in the world's axes.
  void AddMove(const glm::dvec3& by, v1::Edit& edit) const;
  void AddTurn(const glm::dvec3& axis, double degrees, v1::Edit& edit) const;
  // Along its own axes.
  void AddSize(const glm::dvec3& factor, v1::Edit& edit) const;

 private:
  bool Has(const std::string& field) const {
    return fields_.struct_value().fields().contains(field);
  }
  glm::dvec3 Vector(const std::string& field) const;
  // Sets the field, and the same in each key that has it, to `offset + factor * value`.
  void AddChange(const std::string& field, const glm::dvec3& factor, const glm::dvec3& offset,
                 v1::Edit& edit) const;

  std::string path_;
  Value fields_;
  Transform parent_;
  glm::dvec3 position_{0};
};

}  // namespace squall::ui
