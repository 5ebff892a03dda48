#pragma once

#include <absl/functional/function_ref.h>

#include <optional>
#include <vector>

#include "pipeline/bake/mesh.h"

namespace squall::bake {

struct Hit {
  uint32_t triangle = kNone;
  glm::vec3 position{0};
  float distance = kFar;
};

// Finds the nearest place on some of a mesh's pieces. The mesh's points and triangles must outlive
// it.
class Surface {
 public:
  using PieceFilter = absl::FunctionRef<bool(uint32_t piece)>;

  Surface(const Mesh& mesh, const Indices& pieces);

  bool empty() const { return items_.empty(); }

  std::optional<Hit> Nearest(const glm::vec3& point, float within = kFar) const;
  std::optional<Hit> Nearest(const glm::vec3& point, float within, PieceFilter wanted) const;

 private:
  struct Item {
    glm::vec3 center;
    uint32_t triangle;
  };
  // A node of a bounding volume hierarchy. Its first child follows it.
  struct Node {
    Box box;
    uint32_t begin = 0;
    uint32_t end = 0;
    uint32_t second_child = kNone;
    uint32_t only_piece = kNone;
  };

  uint32_t Build(uint32_t begin, uint32_t end);
  void Search(uint32_t index, const glm::vec3& point, PieceFilter wanted, Hit& best) const;

  const Mesh& mesh_;
  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

glm::vec3 NearestOnSegment(const glm::vec3& point, const glm::vec3& a, const glm::vec3& b);

}  // namespace squall::bake
