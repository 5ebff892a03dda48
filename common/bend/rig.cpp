#include "common/bend/rig.h"

#include <algorithm>
#include <glm/geometric.hpp>

namespace squall {
namespace {

// Under the model's origin if that is within it, since artists put the origin at the trunk.
glm::vec3 FootOf(const ModelBounds& model) {
  const glm::vec3 under(0, model.min.y, 0);
  if (glm::clamp(under, model.min, model.max) == under) return under;
  return under + (model.min + model.max) * glm::vec3(0.5, 0, 0.5);
}

// Adds `weight` to the nodes that carry a vertex.
void CreditNodes(const v1::ModelAsset& model, const v1::ModelPart& part, size_t vertex,
                 double weight, std::vector<double>& credit) {
  if (!part.has_skin()) {
    if (part.has_node()) credit[part.node()] += weight;
    return;
  }
  const v1::ModelSkin& skin = model.skins(static_cast<int>(part.skin()));
  const glm::vec4 joints = AttributeView(part, "JOINTS_0")[vertex];
  const glm::vec4 weights = AttributeView(part, "WEIGHTS_0")[vertex];
  for (int i = 0; i < 4; ++i) {
    if (weights[i] > 0 && joints[i] < static_cast<float>(skin.joints_size())) {
      credit[skin.joints(static_cast<int>(joints[i]))] += weight * weights[i];
    }
  }
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Rig>> Rig::Load(const AssetStore& assets,
                                                     const v1::Model& settings) {
  ASSIGN_OR_RETURN(auto model, assets.Model(settings.asset()));
  v1::BakeAsset bake;
  if (!settings.baked().empty()) {
    const std::shared_ptr<const Asset> found = assets.Find(settings.baked());
    if (found == nullptr) {
      return absl::NotFoundError(fmt::format("there is no asset {}", settings.baked()));
    }
    ASSIGN_OR_RETURN(bake, DecodeBake(found->bytes, *model));
  }
  return std::make_shared<const Rig>(std::move(model), std::move(bake));
}

Rig::Rig(std::shared_ptr<const v1::ModelAsset> model, v1::BakeAsset bake)
    : model_(std::move(model)), bake_(std::move(bake)) {
  measures_.bounds = BoundsOf(*model_);
  measures_.foot = FootOf(measures_.bounds);
  measures_.stem = {0, measures_.bounds.size().y, 0};
  if (is_baked()) MeasureBake();
  if (measures_.zones.empty()) measures_.zones.push_back(measures_.foot + measures_.stem / 2.0F);
}

void Rig::MeasureBake() {
  std::array<glm::dvec4, kMostZones> zone_sums{};
  std::vector<double> credit(model_->nodes_size());
  ModelBounds moving{measures_.bounds.max, measures_.bounds.min};
  float trunk_length = 0;
  for (int part = 0; part < model_->parts_size(); ++part) {
    const Vertices vertices = VerticesOf(part);
    for (size_t i = 0; i < vertices.size(); ++i) {
      const kernel::BendVertex vertex = vertices[i];
      const glm::vec3& position = vertices.positions_[i];
      trunk_length = std::max(trunk_length, std::abs(vertex.piece.w));
      measures_.leaf_reach = std::max(measures_.leaf_reach, std::abs(vertex.piece.x));
      measures_.limb_reach = std::max({measures_.limb_reach, glm::length(glm::vec3(vertex.branch)),
                                       glm::length(glm::vec3(vertex.twig))});
      if (vertex.pivot.w <= 0) continue;
      moving = {glm::min(moving.min, position), glm::max(moving.max, position)};
      zone_sums[ZoneOf(vertex, kMostZones)] += glm::dvec4(position, 1);
      CreditNodes(*model_, model_->parts(part), i, vertex.pivot.w, credit);
    }
  }
  if (moving.min.y > moving.max.y) moving = measures_.bounds;
  const glm::vec3 middle = (moving.min + moving.max) / 2.0F;
  if (bake_.shape() == v1::BakeSettings::HANGING) {
    measures_.foot = middle + glm::vec3(0, trunk_length / 2, 0);
    measures_.stem = {0, -trunk_length, 0};
  } else if (bake_.shape() != v1::BakeSettings::PLANT) {
    measures_.foot = {middle.x, moving.min.y, middle.z};
    measures_.stem = {0, moving.size().y, 0};
  }
  for (size_t zone = 0; zone < zone_sums.size(); ++zone) {
    if (zone_sums[zone].w == 0) continue;
    measures_.zones.resize(zone + 1, middle);
    measures_.zones[zone] = zone_sums[zone] / zone_sums[zone].w;
  }
  const auto most = std::ranges::max_element(credit);
  if (most != credit.end() && *most > 0)
    measures_.carrier = static_cast<int>(most - credit.begin());
}

Rig::Vertices Rig::VerticesOf(int part) const {
  Vertices vertices;
  vertices.positions_ = Positions(model_->parts(part));
  if (!is_baked()) {
    vertices.unbaked_ = &measures_;
    return vertices;
  }
  for (size_t i = 0; i < kWindAttributes.size(); ++i) {
    vertices.attributes_[i] = WindAttribute(bake_.parts(part), kWindAttributes[i]);
  }
  return vertices;
}

kernel::BendVertex Rig::Vertices::operator[](size_t vertex) const {
  const auto read = [&](int i) {
    return attributes_[i].empty() ? glm::vec4(0) : attributes_[i][vertex];
  };
  kernel::BendVertex values{read(0), read(1), read(2), read(3), read(4), read(5), read(6), read(7)};
  if (unbaked_ != nullptr) {
    const glm::vec3 to_foot = unbaked_->foot - positions_[vertex];
    const float height = unbaked_->stem.y;
    values.piece.w = height;
    values.trunk = {to_foot, height > 0 ? -to_foot.y / height : 0};
    values.color = {0, 0, 1, 1};
  }
  return values;
}

int ZoneOf(const kernel::BendVertex& vertex, size_t zones) {
  return static_cast<int>(std::clamp(vertex.piece.z, 0.0F, static_cast<float>(zones) - 1));
}

}  // namespace squall
