#include "common/cloth/joints.h"

#include <glm/gtc/quaternion.hpp>

namespace squall {
namespace {

// The least turn that takes one direction to another.
glm::mat3 TurnBetween(const glm::vec3& from, const glm::vec3& to) {
  if (from == glm::vec3(0) || to == glm::vec3(0)) return glm::mat3(1);
  return glm::mat3_cast(glm::normalize(glm::quat(glm::normalize(from), glm::normalize(to))));
}

}  // namespace

Blend4 ClothBinder::Bind(const glm::vec3& point) const {
  constexpr size_t kCandidates = 9;
  std::vector<PointTree::Found> nearest = tree_.Nearest(point, kCandidates);
  const uint32_t first = nearest.front().index;
  const auto touches = [&](uint32_t a, uint32_t b) {
    return a == b || std::ranges::count(pattern_.neighbours[a], b) > 0;
  };
  std::erase_if(nearest, [&](const PointTree::Found& found) {
    return found.index != first &&
           std::ranges::none_of(pattern_.neighbours[first],
                                [&](uint32_t near) { return touches(near, found.index); });
  });
  return BlendOfNearest(nearest);
}

std::vector<glm::mat3> TurnsOfNodes(const ClothPattern& pattern, std::span<const glm::vec3> places,
                                    const glm::mat3& carried) {
  const std::vector<glm::vec3>& rest = pattern.sheet.points;
  const auto scale = static_cast<float>(LengthOf(carried[0]));
  std::vector<glm::mat3> turns;
  turns.reserve(pattern.size());
  for (const ClothNode& node : pattern.nodes) {
    // What a model has beyond its pins, such as a pole or a collar, stays as it is.
    if (node.limit == 0 && pattern.model != nullptr) {
      turns.push_back(carried);
      continue;
    }
    glm::mat3 now = AxesAt(node, [&](uint32_t index) { return places[index]; });
    const glm::mat3 then = AxesAt(node, [&](uint32_t index) { return rest[index]; });
    if (glm::dot(now[2], now[2]) > 0.5F && glm::dot(then[2], then[2]) > 0.5F) {
      if (glm::determinant(carried) < 0) now[2] = -now[2];
      turns.push_back(now * glm::transpose(then) * scale);
      continue;
    }
    // A strand has no twist of its own, so each node takes on that of the one before.
    const glm::mat3 before = pattern.is_strand() && !turns.empty() ? turns.back() : carried;
    const auto [from, to] = node.across;
    turns.push_back(TurnBetween(before * (rest[to] - rest[from]), places[to] - places[from]) *
                    before);
  }
  return turns;
}

}  // namespace squall
