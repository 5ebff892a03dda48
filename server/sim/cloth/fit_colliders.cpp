#include "common/assets/attributes.h"
#include "common/scene/schema.h"
#include "server/sim/cloth/colliders.h"

namespace squall {
namespace {

// A piece of skin, in metres in its actor's space.
struct Patch {
  glm::dvec3 place;
  double area;
};

// By joint. Each triangle counts toward the joints of its corners by its area, so that a finely
// modelled buckle does not outweigh the belly.
std::map<int, std::vector<Patch>> SkinOfJoints(const Puppet& puppet,
                                               const std::vector<bool>& left_out) {
  const v1::ModelAsset& model = *puppet.model();
  std::map<int, std::vector<Patch>> skin;
  for (int index = 0; index < model.parts_size(); ++index) {
    const v1::ModelPart& part = model.parts(index);
    if (left_out[index] || !part.has_skin()) continue;
    const auto& nodes = model.skins(static_cast<int>(part.skin())).joints();
    const std::span<const glm::vec3> positions = Positions(part);
    const std::span<const uint32_t> corners = Indices(part);
    std::vector<double> areas(positions.size());
    for (size_t i = 0; i < corners.size(); i += 3) {
      const glm::dvec3 corner = positions[corners[i]];
      const double area = LengthOf(glm::cross(glm::dvec3(positions[corners[i + 1]]) - corner,
                                              glm::dvec3(positions[corners[i + 2]]) - corner));
      for (int k = 0; k < 3; ++k) areas[corners[i + k]] += area;
    }
    const AttributeView joints(part, "JOINTS_0"), weights(part, "WEIGHTS_0");
    for (size_t vertex = 0; vertex < positions.size(); ++vertex) {
      const glm::vec4 weight = weights[vertex];
      const auto most = static_cast<int>(std::max_element(&weight.x, &weight.x + 4) - &weight.x);
      const int joint = std::clamp(static_cast<int>(joints[vertex][most]), 0, nodes.size() - 1);
      if (areas[vertex] > 0)
        skin[static_cast<int>(nodes[joint])].push_back(
            {puppet.fit().Apply(positions[vertex]), areas[vertex]});
    }
  }
  return skin;
}

glm::dvec3 LongestAxis(std::span<const Patch> skin, const glm::dvec3& middle) {
  glm::dmat3 spread(0);
  for (const auto& [place, area] : skin)
    spread += glm::outerProduct(place - middle, (place - middle) * area);
  glm::dvec3 axis = Normalized({0.3, 1, 0.2});
  for (int round = 0; round < 40; ++round) axis = Normalized(spread * axis);
  return axis;
}

PosedCollider PairWithin(std::span<const Patch> skin) {
  glm::dvec4 sum(0);
  for (const auto& [place, area] : skin) sum += glm::dvec4(place, 1) * area;
  const glm::dvec3 middle = sum / sum.w, axis = LongestAxis(skin, middle);
  double low = 0, high = 0;
  std::array<glm::dvec2, 2> halves{};  // Each sums squared radii by area, and areas.
  for (const auto& [place, area] : skin) {
    const double along = glm::dot(place - middle, axis),
                 out = LengthOf(place - middle - axis * along);
    low = std::min(low, along);
    high = std::max(high, along);
    halves[along < 0 ? 0 : 1] += glm::dvec2(out * out, 1) * area;
  }
  // The caps draw the mean in, and a flat limb has most of its skin nearer than its edges are.
  constexpr double kFullness = 1.08;
  const auto radius = [&](int half) {
    return halves[half].y > 0 ? kFullness * std::sqrt(halves[half].x / halves[half].y) : 0;
  };
  // Ends reach a little past the skin, which closes the gap at a knee.
  constexpr double kInset = 0.7;
  return {.start = middle + axis * std::min(low + kInset * radius(0), 0.0),
          .end = middle + axis * std::max(high - kInset * radius(1), 0.0),
          .start_radius = radius(0),
          .end_radius = radius(1)};
}

// Swells the pair until it holds all the skin but a spike or two, or the skin would show through
// the cloth.
PosedCollider PairAround(std::span<const Patch> skin) {
  constexpr double kHeldShare = 0.97;
  PosedCollider pair = PairWithin(skin);
  std::vector<std::pair<double, double>> outside;  // How far, and the area.
  double area = 0;
  for (const Patch& patch : skin) {
    outside.emplace_back(pair.CoreNear(patch.place).second, patch.area);
    area += patch.area;
  }
  std::ranges::sort(outside);
  auto last = outside.begin();
  for (double held = last->second; held < kHeldShare * area; held += last->second) ++last;
  const double swell =
      std::clamp(last->first, 0.0, std::max(pair.start_radius, pair.end_radius) / 2);
  pair.start_radius += swell;
  pair.end_radius += swell;
  return pair;
}

}  // namespace

std::vector<v1::Collider> FitColliders(const Puppet& puppet, const std::vector<bool>& left_out) {
  constexpr size_t kMostFitted = 16;
  constexpr double kLeastShare = 0.005;
  const std::map<int, std::vector<Patch>> skins = SkinOfJoints(puppet, left_out);
  std::vector<std::pair<double, int>> largest;
  double whole = 0;
  for (const auto& [joint, skin] : skins) {
    double area = 0;
    for (const Patch& patch : skin) area += patch.area;
    whole += area;
    // A collider finds its joint by name.
    if (puppet.FindJoint(puppet.model()->nodes(joint).name()) == joint)
      largest.emplace_back(area, joint);
  }
  std::ranges::sort(largest, std::greater<>());
  std::vector<v1::Collider> colliders;
  for (const auto& [area, joint] : largest) {
    if (colliders.size() == kMostFitted || area < kLeastShare * whole) break;
    const PosedCollider pair = PairAround(skins.at(joint));
    const Transform to_joint = Inverse(puppet.RestJoint(joint));
    v1::Collider& collider = colliders.emplace_back();
    collider.set_joint(puppet.model()->nodes(joint).name());
    SetVector(collider.mutable_position(), to_joint.Apply(pair.start));
    SetVector(collider.mutable_end(), to_joint.Apply(pair.end));
    collider.set_radius(pair.start_radius);
    collider.set_end_radius(pair.end_radius);
  }
  return colliders;
}

}  // namespace squall
