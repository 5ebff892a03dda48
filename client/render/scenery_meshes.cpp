#include "client/render/scenery_meshes.h"

#include <algorithm>
#include <glm/gtc/constants.hpp>

#include "common/assets/attributes.h"
#include "common/level/region.h"
#include "common/math/ambient.h"

namespace squall::render {
namespace {

struct SceneryVertex {
  glm::vec3 position;
  glm::vec3 normal;
  glm::vec3 color;  // Linear.
};

// Collects sheets of vertices into a model of one part.
class Sheets {
 public:
  // Its front is the side from which columns run right and rows run down.
  template <typename VertexAt>
  void Add(int columns, int rows, VertexAt vertex_at) {
    for (int row = 0; row <= rows; ++row) {
      for (int column = 0; column <= columns; ++column) {
        const auto first = static_cast<uint32_t>(positions_.size());
        const SceneryVertex vertex = vertex_at(column, row);
        positions_.push_back(vertex.position);
        normals_.push_back(vertex.normal);
        colors_.push_back(vertex.color);
        if (row == rows || column == columns) continue;
        for (const int step : {0, columns + 1, 1, 1, columns + 1, columns + 2})
          part_.add_indices(first + step);
      }
    }
  }

  v1::ModelAsset Finish() && {
    SetAttribute(part_, "POSITION", positions_);
    SetAttribute(part_, "NORMAL", normals_);
    SetAttribute(part_, "COLOR_0", colors_);
    v1::ModelAsset model;
    *model.add_parts() = std::move(part_);
    return model;
  }

 private:
  v1::ModelPart part_;
  std::vector<glm::vec3> positions_, normals_, colors_;
};

glm::dvec3 TileSize(const Terrain& terrain, int level) {
  return glm::dvec3(terrain.size().x, 0, terrain.size().y) / static_cast<double>(1 << level);
}

// Turf, then rock where it is steep, and snow high up.
glm::vec3 LandColor(const glm::dvec3& place, const glm::dvec3& normal, double cell_metres) {
  constexpr glm::dvec3 kLush(0.085, 0.135, 0.05), kDry(0.19, 0.19, 0.085), kRock(0.17, 0.16, 0.145),
      kSnow(0.7, 0.72, 0.75);
  double patches = 0;
  for (const double metres : {400.0, 50.0, 9.0}) {
    const glm::dvec3 at = glm::dvec3(place.x, 0, place.z) / metres, cell = glm::floor(at);
    patches += kernel::ValueNoiseInCell(cell, at - cell, 1).x *
               SmoothRise(metres / cell_metres / 2 - 0.5) / 4;
  }
  const double bare =
      std::max(SmoothRise((0.87 - normal.y) / 0.12), SmoothRise((place.y - 2100) / 500));
  const glm::dvec3 land = glm::mix(glm::mix(kLush, kDry, SmoothRise(0.45 + patches)), kRock, bare);
  return glm::mix(
      land, kSnow,
      SmoothRise((place.y - 2700) / 500 + patches) * SmoothRise((normal.y - 0.55) / 0.2));
}

void AddTiles(const Terrain& terrain, const TerrainTile& tile, const glm::dvec3& eye,
              const Frustum& frustum, std::vector<TerrainTile>& tiles) {
  constexpr double kSplitWithin = 1.3, kLeastMetres = 12;
  const glm::dvec3 size = TileSize(terrain, tile.level), origin = tile.OriginOn(terrain);
  glm::dvec3 low = origin, high = origin + size;
  for (int i = 0; i < 25; ++i) {
    const double height =
        terrain.HeightAt(origin + size * glm::dvec3(glm::ivec3(i % 5, 0, i / 5)) / 4.0);
    low.y = std::min(low.y, height);
    high.y = std::max(high.y, height);
  }
  // The heights between those samples are not known, so the sphere is generous.
  if (!frustum.Touches(
          {(low + high) / 2.0 - eye, static_cast<float>(0.7 * glm::distance(low, high))}))
    return;
  const double width = std::max(size.x, size.z);
  if (width < 2 * std::max(kLeastMetres, terrain.grain() / 4) ||
      glm::distance(eye, glm::clamp(eye, low, high)) > kSplitWithin * width) {
    return tiles.push_back(tile);
  }
  for (int i = 0; i < 4; ++i)
    AddTiles(terrain, {tile.level + 1, 2 * tile.x + i % 2, 2 * tile.z + i / 2}, eye, frustum,
             tiles);
}

}  // namespace

glm::dvec3 TerrainTile::OriginOn(const Terrain& terrain) const {
  glm::dvec3 origin = glm::dvec3(terrain.corner().x, 0, terrain.corner().y) +
                      TileSize(terrain, level) * glm::dvec3(x, 0, z);
  origin.y = terrain.HeightAt(origin);
  return origin;
}

std::vector<TerrainTile> ChooseTiles(const Terrain& terrain, const glm::dvec3& eye,
                                     const Frustum& frustum) {
  std::vector<TerrainTile> tiles;
  AddTiles(terrain, {}, eye, frustum, tiles);
  return tiles;
}

v1::ModelAsset TileModel(const Terrain& terrain, const GrassCover& grass, const TerrainTile& tile,
                         int cells) {
  const glm::dvec3 origin = tile.OriginOn(terrain),
                   cell = TileSize(terrain, tile.level) / (1.0 * cells);
  const double span = std::max(cell.x, terrain.grain()) / 2;
  Sheets sheets;
  // The outer ring is the skirt: the same places as the ring inside it, but lower.
  sheets.Add(cells + 2, cells + 2, [&](int column, int row) {
    const glm::ivec2 inner = glm::clamp(glm::ivec2(column, row) - 1, 0, cells);
    glm::dvec3 place = origin + cell * glm::dvec3(inner.x, 0, inner.y);
    place.y = terrain.HeightAt(place);
    const auto fall = [&](const glm::dvec3& step) {
      return terrain.HeightAt(place - step) - terrain.HeightAt(place + step);
    };
    const glm::dvec3 normal =
        glm::normalize(glm::dvec3(fall({span, 0, 0}), 2 * span, fall({0, 0, span})));
    const double drop = inner + 1 == glm::ivec2(column, row) ? 0 : cell.x;
    return SceneryVertex{place - origin - glm::dvec3(0, drop, 0), normal,
                         grass.GroundColor(place, std::hypot(normal.x, normal.z) / normal.y,
                                           LandColor(place, normal, cell.x))};
  });
  return std::move(sheets).Finish();
}

v1::ModelAsset ObstacleModel(v1::Obstacle::Shape shape, double cap, bool is_porous) {
  const glm::vec3 color = is_porous ? glm::vec3(0.06, 0.12, 0.045) : glm::vec3(0.36, 0.33, 0.29);
  Sheets sheets;
  if (shape != v1::Obstacle::SPHERE && shape != v1::Obstacle::CAPSULE) {
    for (int face = 0; face < 6; ++face) {
      glm::vec3 normal(0), right(0);
      normal[face / 2] = face % 2 == 0 ? 1 : -1;
      right[(face / 2 + 1) % 3] = 1;
      sheets.Add(1, 1, [&](int column, int row) {
        const glm::vec2 across = glm::vec2(column, row) - 0.5F;
        return SceneryVertex{
            normal / 2.0F + right * across.x + glm::cross(right, normal) * across.y, normal, color};
      });
    }
    return std::move(sheets).Finish();
  }
  constexpr int kAround = 32, kRings = 8;
  sheets.Add(kAround, 2 * kRings + 1, [&](int column, int row) {
    const bool is_top = row <= kRings;
    const double down = glm::half_pi<double>() * (is_top ? row : row - 1) / kRings,
                 turn = glm::two_pi<double>() * column / kAround;
    const glm::dvec3 out(std::sin(down) * std::sin(turn), std::cos(down),
                         std::sin(down) * std::cos(turn)),
        radii(0.5, cap, 0.5);
    return SceneryVertex{out * radii + glm::dvec3(0, is_top ? 0.5 - cap : cap - 0.5, 0),
                         glm::normalize(out / radii), color};
  });
  return std::move(sheets).Finish();
}

}  // namespace squall::render
