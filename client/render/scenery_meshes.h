// Models for what a scene describes by numbers: tiles of terrain, and obstacles.
#pragma once

#include <tuple>
#include <vector>

#include "client/render/grass_cover.h"
#include "client/render/view_frustum.h"
#include "common/level/terrain.h"

namespace squall::render {

// One of the 2^level by 2^level parts of a terrain.
struct TerrainTile {
  int level = 0;
  int x = 0;
  int z = 0;

  // Its corner with the least X and Z, on the ground.
  glm::dvec3 OriginOn(const Terrain& terrain) const;
};

// Covers what `frustum`, which is relative to the eye, can see. Tiles are about as wide as they are
// far.
std::vector<TerrainTile> ChooseTiles(const Terrain& terrain, const glm::dvec3& eye,
                                     const Frustum& frustum);

// From its origin, with `cells` a side. A skirt hides the cracks between tiles of two levels.
v1::ModelAsset TileModel(const Terrain& terrain, const GrassCover& grass, const TerrainTile& tile,
                         int cells);

// From -0.5 to 0.5. `cap` is the share of a capsule's height that each round end takes.
v1::ModelAsset ObstacleModel(v1::Obstacle::Shape shape, double cap, bool is_porous);

}  // namespace squall::render
