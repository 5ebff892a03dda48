#include "pipeline/bake/surface.h"

#include <algorithm>
#include <tuple>

namespace squall::bake {
namespace {

float DistanceToBox(const glm::vec3& point, const Box& box) {
  return glm::length(point - glm::clamp(point, box.min, box.max));
}

glm::vec3 NearestOnTriangle(const glm::vec3& point, const std::array<glm::vec3, 3>& corners) {
  const glm::dvec3 normal =
      glm::cross(glm::dvec3(corners[1] - corners[0]), glm::dvec3(corners[2] - corners[0]));
  const double normal_squared = glm::dot(normal, normal);
  glm::vec3 nearest(0);
  float least = kFar;
  for (int i = 0; i < 3; ++i) {
    const glm::vec3 &from = corners[i], &to = corners[(i + 1) % 3];
    const glm::dvec3 side = glm::cross(glm::dvec3(to - from), glm::dvec3(point - from));
    if (glm::dot(side, normal) > 0) continue;
    const glm::vec3 candidate = NearestOnSegment(point, from, to);
    if (const float distance = glm::distance(point, candidate); distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  if (least < kFar) return nearest;
  const double above = glm::dot(glm::dvec3(point - corners[0]), normal) / normal_squared;
  return point - glm::vec3(normal * above);
}

}  // namespace

glm::vec3 NearestOnSegment(const glm::vec3& point, const glm::vec3& a, const glm::vec3& b) {
  const float squared = glm::dot(b - a, b - a);
  if (squared == 0) return a;
  return a + (b - a) * std::clamp(glm::dot(point - a, b - a) / squared, 0.0F, 1.0F);
}

Surface::Surface(const Mesh& mesh, const Indices& pieces) : mesh_(mesh) {
  for (const uint32_t piece : pieces) {
    for (const uint32_t triangle : mesh.pieces[piece].triangles) {
      const auto& [a, b, c] = mesh.triangles[triangle];
      items_.push_back({(mesh.points[a] + mesh.points[b] + mesh.points[c]) / 3.0F, triangle});
    }
  }
  if (!items_.empty()) Build(0, items_.size());
}

uint32_t Surface::Build(uint32_t begin, uint32_t end) {
  constexpr uint32_t kLeafItems = 4;
  const uint32_t index = nodes_.size();
  nodes_.emplace_back();
  Node node{.begin = begin, .end = end};
  if (end - begin <= kLeafItems) {
    node.only_piece = mesh_.PieceOfTriangle(items_[begin].triangle);
    for (uint32_t i = begin; i < end; ++i) {
      for (const uint32_t corner : mesh_.triangles[items_[i].triangle]) {
        node.box.Add(mesh_.points[corner]);
      }
      if (mesh_.PieceOfTriangle(items_[i].triangle) != node.only_piece) node.only_piece = kNone;
    }
  } else {
    Box centers;
    for (uint32_t i = begin; i < end; ++i) centers.Add(items_[i].center);
    const glm::vec3 size = centers.size();
    const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    const uint32_t middle = (begin + end) / 2;
    std::nth_element(items_.begin() + begin, items_.begin() + middle, items_.begin() + end,
                     [axis](const Item& a, const Item& b) {
                       return std::tie(a.center[axis], a.triangle) <
                              std::tie(b.center[axis], b.triangle);
                     });
    Build(begin, middle);
    node.second_child = Build(middle, end);
    const Node &first = nodes_[index + 1], &second = nodes_[node.second_child];
    node.box = first.box;
    node.box.Add(second.box);
    if (first.only_piece == second.only_piece) node.only_piece = first.only_piece;
  }
  nodes_[index] = node;
  return index;
}

void Surface::Search(uint32_t index, const glm::vec3& point, PieceFilter wanted, Hit& best) const {
  const Node& node = nodes_[index];
  if (node.only_piece != kNone && !wanted(node.only_piece)) return;
  if (node.second_child != kNone) {
    std::array<std::pair<float, uint32_t>, 2> children = {
        {{DistanceToBox(point, nodes_[index + 1].box), index + 1},
         {DistanceToBox(point, nodes_[node.second_child].box), node.second_child}}};
    if (children[1] < children[0]) std::swap(children[0], children[1]);
    for (const auto& [distance, child] : children) {
      if (distance <= best.distance) Search(child, point, wanted, best);
    }
    return;
  }
  for (uint32_t i = node.begin; i < node.end; ++i) {
    const uint32_t triangle = items_[i].triangle;
    if (node.only_piece == kNone && !wanted(mesh_.PieceOfTriangle(triangle))) continue;
    const auto& [a, b, c] = mesh_.triangles[triangle];
    const glm::vec3 position =
        NearestOnTriangle(point, {mesh_.points[a], mesh_.points[b], mesh_.points[c]});
    const float distance = glm::distance(point, position);
    // Ties go by index, because the order within a leaf differs between standard libraries.
    if (std::tie(distance, triangle) < std::tie(best.distance, best.triangle)) {
      best = {triangle, position, distance};
    }
  }
}

std::optional<Hit> Surface::Nearest(const glm::vec3& point, float within) const {
  return Nearest(point, within, [](uint32_t) { return true; });
}

std::optional<Hit> Surface::Nearest(const glm::vec3& point, float within,
                                    PieceFilter wanted) const {
  Hit best{.distance = within};
  if (!empty()) Search(0, point, wanted, best);
  if (best.triangle == kNone) return std::nullopt;
  return best;
}

}  // namespace squall::bake
