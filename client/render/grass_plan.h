// Chooses the tiles of grass in a view, and gathers all that the compute shaders need of them.
#pragma once

#include <map>

#include "client/render/frame_wind.h"
#include "client/render/grass_cover.h"
#include "client/render/renderer.h"
#include "client/render/view_frustum.h"
#include "common/level/level_assets.h"
#include "shaders/render/grass/layout.h"

namespace squall::render {

struct GrassPlan {
  GrassView view{};
  std::vector<GrassJob> jobs;  // From the nearest tile to the farthest.
  std::vector<glm::vec4> nodes;
  uint64_t threads = 0;
  bool with_previous = false;
};

// Keeps the ground of the tiles that were lately in view, so its memory goes by the view and not by
// the size of the field.
class GrassPlanner {
 public:
  // Call it first in each frame.
  void Update(const Snapshot& snapshot);
  const GrassCover& cover() const { return cover_; }

  // It leaves the view's trample field and blocks of depth to be filled in.
  GrassPlan Plan(const Snapshot& snapshot, const View& view, const Quality& quality);

 private:
  static constexpr int kNodes = kGrassNodesAlong * kGrassNodesAlong;
  using Winds = std::array<glm::vec2, kNodes>;

  struct Tile {
    glm::dvec3 corner{0};
    std::array<float, kNodes> heights{};  // From the corner's.
    float lowest = 0;
    float highest = 0;
    float longest_side = 1;  // Of a cell between nodes, over the ground.
    // For each kind that grows on it.
    std::map<size_t, std::array<float, kNodes>> shares;
    uint64_t last_frame = 0;
  };
  struct Seen {
    double metres;
    const Tile* tile;
  };

  const Tile& TileAt(int64_t x, int64_t z);
  std::vector<Seen> ChooseTiles(const View& view, const Frustum& frustum);
  // The most of a kind's blades that are left at any place of the tile that is in view.
  static double MostLeft(const Seen& seen, const std::array<float, kNodes>& shares,
                         const v1::Grass& grass, const View& view, const Frustum& frustum,
                         double half_metres);
  static Winds WindsOver(const Seen& seen, const FrameWind& wind);

  LevelAssets level_;
  std::shared_ptr<const Terrain> terrain_;
  GrassCover cover_;
  std::map<std::pair<int64_t, int64_t>, Tile> tiles_;
  uint64_t frame_ = 0;
};

}  // namespace squall::render
