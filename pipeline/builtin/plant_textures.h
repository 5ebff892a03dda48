// Each returns a PNG. Foliage comes as a row of tiles, from the most shaded to the most sunlit.
#pragma once

#include <glm/vec3.hpp>
#include <string>

namespace squall::builtin {

inline constexpr int kFoliageTiles = 4;

// Repeats both ways, with its furrows upright.
std::string PaintBark(const glm::vec3& furrow, const glm::vec3& ridge);

// Tiles are three wide to four high.
std::string PaintNeedleSprays();

struct LeafyTwig {
  glm::vec3 shaded;
  glm::vec3 sunlit;
  float leaf_length;  // As a share of the tile.
  float leaf_width;   // As a share of its length.
  int side_shoots;
  bool blossom = false;
};

// Tiles are square.
std::string PaintLeafyTwigs(const LeafyTwig& twig);

// Tiles are one wide to three high.
std::string PaintFronds();

}  // namespace squall::builtin
