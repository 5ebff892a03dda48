#include "common/cloth/sheet.h"

#include "common/scene/schema.h"

namespace squall {

Sheet GridSheet(const v1::ClothGrid& grid) {
  const glm::dvec2 size = grid.has_size() ? glm::dvec2(ToVector(grid.size())) : glm::dvec2(1.5, 1);
  const glm::ivec2 nodes = grid.has_nodes() ? glm::ivec2(ToVector(grid.nodes())) : glm::ivec2(17);
  const glm::dvec2 cell = size / glm::dvec2(glm::max(nodes - 1, 1));
  Sheet sheet{.columns = nodes.x};
  for (int row = 0; row < nodes.y; ++row) {
    for (int column = 0; column < nodes.x; ++column) {
      const auto here = static_cast<uint32_t>(sheet.points.size());
      sheet.points.emplace_back(column * cell.x, 0 - row * cell.y, 0);
      if (column > 0 && row > 0) {
        const uint32_t above = here - nodes.x;
        sheet.triangles.push_back({above - 1, here - 1, above});
        sheet.triangles.push_back({above, here - 1, here});
      } else if (here > 0 && std::min(nodes.x, nodes.y) == 1) {
        sheet.threads.push_back({here - 1, here});
      }
    }
  }
  return sheet;
}

// A slack one starts as a V with links of the right length, and soon rounds out.
Sheet RopeSheet(const v1::Rope& rope) {
  const int links = static_cast<int>(rope.nodes()) - 1;
  const glm::dvec3 end = rope.has_end() ? ToVector(rope.end()) : glm::dvec3(0, -rope.length(), 0);
  const double span = LengthOf(end), link = std::max(rope.length(), span) / links;
  const glm::dvec3 along = span > 0 ? end / span : glm::dvec3(1, 0, 0);
  glm::dvec3 down = Normalized(along * along.y - glm::dvec3(0, 1, 0));
  if (down == glm::dvec3(0)) down = {1, 0, 0};
  // With an odd count, the middle link lies level.
  const int sloping = links / 2;
  const double run =
      sloping > 0 ? std::clamp((span - links % 2 * link) / (2 * sloping), -link, link) : 0;
  const double drop = std::sqrt(link * link - run * run);
  Sheet sheet;
  for (int i = 0; i <= links; ++i) {
    const double from_end = std::min(i, links - i);
    const glm::dvec3 way = i <= sloping ? along * (run * from_end) : end - along * (run * from_end);
    sheet.points.emplace_back(way + down * (drop * from_end));
    if (i > 0) sheet.threads.push_back({i - 1U, i + 0U});
  }
  return sheet;
}

}  // namespace squall
