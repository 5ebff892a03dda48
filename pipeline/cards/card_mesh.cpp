#include "pipeline/cards/card_mesh.h"

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>
#include <optional>

namespace squall::cards {
namespace {

template <typename Visit>
void ForEachCoveredTexel(const Card& card, const CardPicture& picture, Visit visit) {
  const glm::ivec2 size = card.view.pixels;
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const CardTexel& texel = picture[y * size.x + x];
      if (texel.alpha > 0) visit((glm::vec2(x, y) + 0.5F) / glm::vec2(size), texel);
    }
  }
}

}  // namespace

glm::vec3 TangentOf(const Card& card, const glm::vec3& normal) {
  return DirectionOr(card.view.right - normal * glm::dot(card.view.right, normal), card.view.down);
}

CardGrid::CardGrid(const Card& card, const CardPicture& picture, int segments)
    : cells_(glm::max(
          glm::ivec2((card.view.high - card.view.low) * static_cast<float>(segments) + 0.5F), 1)) {
  GatherNormals(card, picture);
  Triangulate(FindUsedCells(card, picture));
  if (segments == 0) return;
  for (const Tip& tip : card.tips) {
    if (!tip.corner || !AddTip(card.view, *tip.corner)) AddTip(card.view, tip.point);
  }
}

// Takes a vertex that is close enough, or else splits the triangle that holds the tip in three.
// Returns false if none does.
bool CardGrid::AddTip(const View& view, const Patch& tip) {
  constexpr float kClose = 0.015F;
  constexpr float kInset = 0.02F;  // On an edge, it would open a crack with the next triangle.
  const glm::vec2 flat = view.Flatten(tip.center()), inside = glm::clamp(flat, view.low, view.high);
  if (glm::distance(flat, inside) > kClose) return false;
  for (size_t i = 0; i < vertices_.size(); ++i) {
    if (glm::distance(glm::mix(view.low, view.high, vertices_[i]), inside) > kClose) continue;
    tips_.emplace(i, tip);
    return true;
  }
  const glm::vec2 share = (inside - view.low) / (view.high - view.low);
  for (size_t i = 0; i < indices_.size(); i += 3) {
    const uint32_t a = indices_[i], b = indices_[i + 1], c = indices_[i + 2];
    const glm::mat2 edges(vertices_[b] - vertices_[a], vertices_[c] - vertices_[a]);
    const glm::vec2 within = glm::inverse(edges) * (share - vertices_[a]);
    if (std::min({within.x, within.y, 1 - within.x - within.y}) < -1e-4F) continue;
    const auto added = static_cast<uint32_t>(vertices_.size());
    vertices_.push_back(vertices_[a] + edges * (within * (1 - 3 * kInset) + kInset));
    indices_[i + 2] = added;
    indices_.insert(indices_.end(), {b, c, added, c, a, added});
    tips_.emplace(added, tip);
    return true;
  }
  return false;
}

glm::ivec2 CardGrid::CellAt(const glm::vec2& share) const {
  return glm::clamp(glm::ivec2(share * glm::vec2(cells_)), glm::ivec2(0), cells_ - 1);
}

void CardGrid::GatherNormals(const Card& card, const CardPicture& picture) {
  node_normals_.assign(NodeAt(cells_) + 1, glm::vec3(0));
  ForEachCoveredTexel(card, picture, [&](const glm::vec2& share, const CardTexel& texel) {
    if (texel.weight == 0) return;
    const glm::ivec2 cell = CellAt(share);
    for (int i = 0; i < 4; ++i) {
      const glm::ivec2 node = cell + glm::ivec2(i % 2, i / 2);
      const glm::vec2 nearness = 1.0F - glm::abs(share * glm::vec2(cells_) - glm::vec2(node));
      node_normals_[NodeAt(node)] +=
          texel.normal * (nearness.x * nearness.y * texel.alpha / texel.weight);
    }
  });
  for (glm::vec3& normal : node_normals_) normal = DirectionOr(normal, card.view.toward);
}

std::vector<bool> CardGrid::FindUsedCells(const Card& card, const CardPicture& picture) const {
  std::vector<bool> used(static_cast<size_t>(cells_.x) * cells_.y);
  std::optional<glm::vec2> highest;
  glm::vec2 lowest(0.5F);
  const auto use = [&](const glm::vec2& share) {
    used[CellAt(share).y * cells_.x + CellAt(share).x] = true;
  };
  ForEachCoveredTexel(card, picture, [&](const glm::vec2& share, const CardTexel& /*texel*/) {
    use(share);
    if (!highest) highest = share;
    lowest = share;
  });
  if (!highest) use(lowest);
  if (card.holds_top) use({highest.value_or(lowest).x, 0});
  if (card.holds_bottom) use({lowest.x, 1});
  return used;
}

void CardGrid::Triangulate(const std::vector<bool>& used) {
  std::vector<int> vertex_of_node(node_normals_.size(), -1);
  for (int i = 0; i < std::ssize(used); ++i) {
    if (!used[i]) continue;
    // Counter-clockwise from the front, where rows run downward.
    for (const int corner : {0, 2, 3, 0, 3, 1}) {
      const glm::ivec2 node(i % cells_.x + corner % 2, i / cells_.x + corner / 2);
      int& vertex = vertex_of_node[NodeAt(node)];
      if (vertex < 0) {
        vertex = static_cast<int>(vertices_.size());
        vertices_.push_back(glm::vec2(node) / glm::vec2(cells_));
      }
      indices_.push_back(vertex);
    }
  }
}

glm::vec3 CardGrid::NormalAt(const glm::vec2& share) const {
  const glm::ivec2 cell = CellAt(share);
  const glm::vec2 within = share * glm::vec2(cells_) - glm::vec2(cell);
  const glm::ivec2 side = within.x > within.y ? glm::ivec2(1, 0) : glm::ivec2(0, 1);
  const glm::vec3& first = node_normals_[NodeAt(cell)];
  return DirectionOr(
      Interpolate(first, node_normals_[NodeAt(cell + side)], node_normals_[NodeAt(cell + 1)],
                  {std::abs(within.x - within.y), std::min(within.x, within.y)}),
      first);
}

void CardMesh::Add(const Card& card, const CardGrid& grid, const Space& space, int atlas_side) {
  for (const uint32_t index : grid.indices()) indices_.push_back(positions_.size() + index);
  for (const glm::vec2& share : grid.vertices()) {
    glm::vec3 position = space.ToModel(card.PlaceAt(share));
    position.y = std::clamp(position.y, space.bounds.min.y, space.bounds.max.y);
    positions_.push_back(position);
    normals_.push_back(grid.NormalAt(share));
    tangents_.emplace_back(TangentOf(card, normals_.back()), 1);
    uvs_.push_back((glm::vec2(card.corner) + share * glm::vec2(card.view.pixels)) /
                   static_cast<float>(atlas_side));
  }
}

void CardMesh::AddTo(v1::ModelAsset& model) const {
  v1::ModelPart& part = *model.add_parts();
  part.set_name("cards");
  part.set_material(0);
  SetAttribute(part, "POSITION", positions_);
  SetAttribute(part, "NORMAL", normals_);
  SetAttribute(part, "TANGENT", tangents_);
  SetAttribute(part, "TEXCOORD_0", uvs_);
  part.mutable_indices()->Add(indices_.begin(), indices_.end());
}

}  // namespace squall::cards
