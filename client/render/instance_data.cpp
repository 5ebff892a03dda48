#include "client/render/instance_data.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace squall::render {
namespace {

// Under the model's origin if that is within it, since artists put the origin at the trunk.
glm::dvec3 RootOf(const ModelBounds& model) {
  const glm::vec3 under(0, model.min.y, 0);
  if (glm::clamp(under, model.min, model.max) == under) return under;
  return under + (model.min + model.max) * glm::vec3(0.5, 0, 0.5);
}

// The axis and the angle that carry the end of `trunk` sideways by the sway.
glm::dvec4 LeanOf(const glm::dvec3& trunk, const glm::dvec3& sway) {
  constexpr double kMostSine = 0.98;
  const double length_squared = glm::dot(trunk, trunk);
  if (length_squared == 0) return {1, 0, 0, 0};
  const glm::dvec3 turn = glm::cross(trunk, sway) / length_squared;
  return {UnitOr(turn, {1, 0, 0}), std::asin(std::min(glm::length(turn), kMostSine))};
}

double LongestHalfDiagonal(const glm::dmat3& axes, const glm::dvec3& half) {
  const glm::dvec3 x = axes[0] * half.x;
  const glm::dvec3 y = axes[1] * half.y;
  const glm::dvec3 z = axes[2] * half.z;
  const auto squared = [](const glm::dvec3& v) { return glm::dot(v, v); };
  return std::sqrt(
      std::max({squared(x + y + z), squared(x + y - z), squared(x - y + z), squared(x - y - z)}));
}

Sphere BentBounds(const ModelBounds& model, const Transform& placement, double lean) {
  // Growing in steps keeps shadow cascades from being refitted with every swing.
  constexpr double kLeanStep = 0.125;
  const glm::dvec3 center = placement.Apply(glm::dvec3(model.min + model.max) / 2.0);
  const double radius = LongestHalfDiagonal(placement.basis, glm::dvec3(model.size()) / 2.0);
  const double farthest = glm::distance(center, placement.Apply(RootOf(model))) + radius;
  const double most_lean = (std::floor(lean / kLeanStep) + 1) * kLeanStep;
  return {center, static_cast<float>(radius + farthest * most_lean)};
}

}  // namespace

PosedInstance PoseInstance(const ModelBounds& model, const Transform& placement,
                           const glm::dvec3& sway) {
  const double height = model.size().y;
  const glm::dvec4 lean = LeanOf(placement.basis[1] * height, sway);
  return {.data = {.axis_x = {placement.basis[0], 0},
                   .axis_y = {placement.basis[1], 0},
                   .axis_z = {placement.basis[2], 0},
                   .origin = {placement.position, 0},
                   .root = {RootOf(model), height > 0 ? 1 / height : 0},
                   .lean = lean},
          .bounds = BentBounds(model, placement, lean.w)};
}

}  // namespace squall::render
