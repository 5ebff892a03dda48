// Which nodes are held, and how far the others may stray.

#include "common/assets/clip.h"
#include "common/cloth/pattern.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

// A node is on the edge toward `way` if nothing near it along the cloth lies that way. So a sail is
// held all along a slanting yard.
bool IsOnEdge(const ClothPattern& pattern, uint32_t node, const glm::dvec3& way) {
  constexpr double kConeCosine = 0.85;
  const auto lies_beyond = [&](uint32_t other) {
    return glm::dot(Normalized(pattern.sheet.points[other] - pattern.sheet.points[node]), way) >
           kConeCosine;
  };
  return std::ranges::none_of(pattern.neighbours[node], [&](uint32_t near) {
    return lies_beyond(near) || std::ranges::any_of(pattern.neighbours[near], lies_beyond);
  });
}

glm::dvec3 WayTo(v1::Pin::Edge edge) {
  switch (edge) {
    case v1::Pin::BOTTOM:
      return {0, -1, 0};
    case v1::Pin::LEFT:
      return {-1, 0, 0};
    case v1::Pin::RIGHT:
      return {1, 0, 0};
    case v1::Pin::FRONT:
      return {0, 0, 1};
    case v1::Pin::BACK:
      return {0, 0, -1};
    default:
      return {0, 1, 0};
  }
}

absl::StatusOr<std::vector<uint32_t>> NodesUnder(const v1::Pin& rule, const ClothPattern& pattern) {
  glm::dvec3 centre = ToVector(rule.position());
  if (!rule.joint().empty()) {
    const std::optional<int> joint =
        pattern.model != nullptr ? FindJoint(*pattern.model, rule.joint()) : std::nullopt;
    if (!joint)
      return BadInput("a pin names the joint {}, which its model does not have", rule.joint());
    centre += pattern.fit.Apply(RestPose(*pattern.model)[*joint][3]);
  }
  const std::vector<glm::vec3>& points = pattern.sheet.points;
  if (!rule.has_edge() && !rule.has_size() && !rule.has_radius()) {
    return std::vector{PointTree(points).Nearest(centre, 1).front().index};
  }
  std::vector<uint32_t> nodes;
  for (uint32_t node = 0; node < points.size(); ++node) {
    const glm::dvec3 away = glm::dvec3(points[node]) - centre;
    if (rule.has_edge() &&
        (rule.edge() == v1::Pin::NONE || !IsOnEdge(pattern, node, WayTo(rule.edge()))))
      continue;
    if (rule.has_size() && glm::any(glm::greaterThan(glm::abs(away), ToVector(rule.size()) / 2.0)))
      continue;
    if (!rule.has_radius() || LengthOf(away) <= rule.radius()) nodes.push_back(node);
  }
  return nodes;
}

// Those that it has with no rule.
std::vector<uint32_t> OwnPins(const v1::Cloth& cloth, const ClothPattern& pattern) {
  const auto count = static_cast<uint32_t>(pattern.size());
  if (IsRope(cloth)) return cloth.rope().has_end() ? std::vector{0U, count - 1} : std::vector{0U};
  const uint32_t columns = pattern.sheet.columns;
  const v1::ClothGrid::Pinned pin = cloth.grid().pin();
  const bool hangs = HangsByItsTop(cloth);
  std::vector<uint32_t> pins;
  for (uint32_t node = 0; node < count; ++node) {
    const bool is_pin = pattern.model != nullptr
                            ? hangs && IsOnEdge(pattern, node, WayTo(v1::Pin::TOP))
                        : pin == v1::ClothGrid::TOP ? node < columns
                        : pin == v1::ClothGrid::LEFT
                            ? node % columns == 0
                            : pin == v1::ClothGrid::CORNERS && (node == 0 || node == columns - 1);
    if (is_pin) pins.push_back(node);
  }
  return pins;
}

}  // namespace

absl::Status AddPins(const v1::Cloth& cloth, ClothPattern& pattern) {
  for (size_t node = 0; node < pattern.size(); ++node) {
    const float paint = pattern.sheet.paint.empty() ? 1 : pattern.sheet.paint[node];
    if (paint == 0 || cloth.has_max_distance())
      pattern.nodes[node].limit = paint * static_cast<float>(cloth.max_distance());
  }
  for (const uint32_t node : OwnPins(cloth, pattern)) pattern.nodes[node].limit = 0;
  for (int index = 0; index < cloth.pins_size(); ++index) {
    const v1::Pin& rule = cloth.pins(index);
    ASSIGN_OR_RETURN(const std::vector<uint32_t> nodes, NodesUnder(rule, pattern));
    if (nodes.empty() && rule.edge() != v1::Pin::NONE) {
      return BadInput("pins[{}] picks no node; move it or make it larger", index);
    }
    const float limit = rule.free() ? kNoLimit : static_cast<float>(rule.max_distance());
    for (const uint32_t node : nodes) pattern.nodes[node].limit = limit;
  }
  for (uint32_t node = 0; node < pattern.size(); ++node) {
    const float limit = pattern.nodes[node].limit;
    if (limit == 0) pattern.pins.push_back(node);
    if (limit > 0 && limit != kNoLimit) pattern.has_limits = true;
  }
  if (pattern.model != nullptr && !cloth.paint().empty() && pattern.pins.empty() &&
      !pattern.has_limits) {
    return BadInput("nothing holds it, since {} is nowhere 0; is another channel the painted one?",
                    cloth.paint());
  }
  return absl::OkStatus();
}

}  // namespace squall
