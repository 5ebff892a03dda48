#include "client/render/instance_data.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace squall::render {
namespace {

static_assert(sizeof(InstanceData) == 14 * sizeof(glm::vec4));

double LongestHalfDiagonal(const glm::dmat3& axes, const glm::dvec3& half) {
  const glm::dvec3 x = axes[0] * half.x;
  const glm::dvec3 y = axes[1] * half.y;
  const glm::dvec3 z = axes[2] * half.z;
  const auto squared = [](const glm::dvec3& v) { return glm::dot(v, v); };
  return std::sqrt(
      std::max({squared(x + y + z), squared(x + y - z), squared(x - y + z), squared(x - y - z)}));
}

bool ShowsTint(const v1::BakeAsset& bake, int mode) {
  return !bake.color_is_data() && !(bake.color_is_copied() && mode == kernel::kBendVertexColor);
}

}  // namespace

Sphere SphereAround(const ModelBounds& box, const Transform& placement, const glm::dvec3& eye) {
  return {placement.Apply(glm::dvec3(box.min + box.max) / 2.0) - eye,
          static_cast<float>(LongestHalfDiagonal(placement.basis, glm::dvec3(box.size()) / 2.0))};
}

Sphere BentBounds(const BentBody& body, const RiggedModel& model, const glm::dvec3& eye) {
  const ModelBounds box =
      body.joints.empty() ? model.rig->measures().bounds : model.skinning->PosedBounds(body.joints);
  const Sphere unbent = SphereAround(box, body.placement, eye);
  return {unbent.center, unbent.radius + body.most_bend};
}

InstanceData PackInstance(const BentBody& body, const RiggedModel& model, const glm::dvec3& eye,
                          std::vector<glm::vec4>& extras) {
  const auto first = static_cast<int>(extras.size());
  const auto zones = static_cast<int>(body.zones.size());
  for (const kernel::BendWind& zone : body.zones) extras.emplace_back(zone.lean, zone.strength);
  for (const glm::mat4& joint : body.joints) {
    extras.insert(extras.end(), {joint[0], joint[1], joint[2], joint[3]});
  }
  return {.axis_x = {body.placement.basis[0], 1},
          .axis_y = {body.placement.basis[1], 1},
          .axis_z = {body.placement.basis[2], 1},
          .origin = {body.placement.position - eye, 0},
          .bend = body.bend,
          .first_zone = first,
          .zones = zones,
          .first_joint = first + zones,
          .tinted = ShowsTint(model.rig->bake(), body.bend.mode) ? 1.0F : 0.0F};
}

int VariantOf(const BentBody& body) {
  return body.bend.mode | (body.zones.empty() ? 0 : kVariantZoned) |
         (body.joints.empty() ? 0 : kVariantPosed);
}

BentBody Becalmed(BentBody body) {
  body.bend.trunk_lean = glm::vec3(0);
  body.bend.wind = {glm::vec3(0), 0};
  std::ranges::fill(body.zones, body.bend.wind);
  return body;
}

}  // namespace squall::render
