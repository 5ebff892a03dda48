// The triangles that carry the cards.
#pragma once

#include <map>
#include <vector>

#include "pipeline/cards/picture.h"

namespace squall::cards {

// Along the card's rows, and at right angles to `normal`.
glm::vec3 TangentOf(const Card& card, const glm::vec3& normal);

// A card cut into cells, less those that are empty. Places on it are shares, as in Card::PlaceAt.
class CardGrid {
 public:
  // `segments` is the number of cells to the model's size; 0 leaves the card whole.
  CardGrid(const Card& card, const CardPicture& picture, int segments);

  const std::vector<glm::vec2>& vertices() const { return vertices_; }
  const std::vector<uint32_t>& indices() const { return indices_; }
  // The point of the source that a vertex must follow exactly, or null.
  const Patch* TipAt(size_t vertex) const {
    const auto found = tips_.find(vertex);
    return found == tips_.end() ? nullptr : &found->second;
  }

  // Each vertex has the mean normal of the texels around it, so a card is lit like what it shows
  // even with no normal map. This interpolates them as the triangles do.
  glm::vec3 NormalAt(const glm::vec2& share) const;

 private:
  glm::ivec2 CellAt(const glm::vec2& share) const;
  int NodeAt(const glm::ivec2& node) const { return node.y * (cells_.x + 1) + node.x; }
  void GatherNormals(const Card& card, const CardPicture& picture);
  std::vector<bool> FindUsedCells(const Card& card, const CardPicture& picture) const;
  void Triangulate(const std::vector<bool>& used);
  bool AddTip(const View& view, const Patch& tip);

  glm::ivec2 cells_;
  std::vector<glm::vec3> node_normals_;
  std::vector<glm::vec2> vertices_;
  std::vector<uint32_t> indices_;
  std::map<size_t, Patch> tips_;
};

// The vertices of all the cards, in the model's own units.
class CardMesh {
 public:
  void Add(const Card& card, const CardGrid& grid, const Space& space, int atlas_side);
  void AddTo(v1::ModelAsset& model) const;

 private:
  std::vector<glm::vec3> positions_;
  std::vector<glm::vec3> normals_;
  std::vector<glm::vec4> tangents_;
  std::vector<glm::vec2> uvs_;
  std::vector<uint32_t> indices_;
};

}  // namespace squall::cards
