#pragma once

#include <array>
#include <glm/glm.hpp>
#include <memory>

#include "squall/v1/asset.pb.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// The height of the ground, and what that does to the wind. It never changes, any thread may read
// it, and its results are the same bits on every machine.
class Terrain {
 public:
  // `settings` are resolved. `map` is a model with a height map, or null for generated hills.
  Terrain(const v1::Terrain& settings, std::shared_ptr<const v1::ModelAsset> map, uint32_t seed);

  // The point's own Y plays no part.
  double HeightAt(const glm::dvec3& point) const;
  // Tilts a wind to the slope ahead of it, and keeps its speed. After Rockenbeck's talk on the wind
  // of Ghost of Tsushima.
  glm::dvec3 Lift(const glm::dvec3& point, const glm::dvec3& wind) const;

  // Where a point lies in each octave of the hills' noise.
  struct Octave {
    glm::dvec2 at;
    uint32_t seed;
  };
  std::array<Octave, 4> OctavesAt(const glm::dvec2& from_corner) const;

  const v1::Terrain& settings() const { return settings_; }
  // Null for generated hills.
  const v1::HeightMap* height_map() const { return map_ ? &map_->height_map() : nullptr; }
  // The height of black in a map, or of the middle of the hills' range.
  double base() const { return base_; }
  // In X and Z.
  const glm::dvec2& corner() const { return corner_; }
  const glm::dvec2& size() const { return size_; }
  // About the smallest feature that it has, in metres.
  double grain() const;

 private:
  double MapAt(const glm::dvec2& from_corner) const;
  double HillsAt(const glm::dvec2& from_corner) const;

  v1::Terrain settings_;
  std::shared_ptr<const v1::ModelAsset> map_;
  uint32_t seed_;
  glm::dvec2 size_;
  glm::dvec2 corner_{0};
  double base_;
};

}  // namespace squall
