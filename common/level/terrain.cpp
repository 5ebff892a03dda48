#include "common/level/terrain.h"

#include <cstring>

#include "common/level/region.h"
#include "common/math/ambient.h"

namespace squall {

Terrain::Terrain(const v1::Terrain& settings, std::shared_ptr<const v1::ModelAsset> map,
                 uint32_t seed)
    : settings_(settings),
      map_(std::move(map)),
      seed_(seed),
      size_(std::max(settings.width(), 1.0)),
      base_(settings.position().y()) {
  if (map_ != nullptr) {
    size_.y *= (map_->height_map().rows() - 1.0) / (map_->height_map().columns() - 1.0);
  } else {
    base_ -= HillsAt(size_ / 2.0) * settings.height();
  }
  corner_ = glm::dvec2(settings.position().x(), settings.position().z()) - size_ / 2.0;
}

double Terrain::grain() const {
  return map_ != nullptr ? size_.x / (map_->height_map().columns() - 1)
                         : settings_.hill_size() / 32;
}

double Terrain::MapAt(const glm::dvec2& from_corner) const {
  const v1::HeightMap& map = map_->height_map();
  const glm::ivec2 last(map.columns() - 1, map.rows() - 1);
  const glm::dvec2 among = from_corner / size_ * glm::dvec2(last);
  const glm::ivec2 low = glm::min(glm::ivec2(among), last - 1);
  const glm::dvec2 share = among - glm::dvec2(low);
  const auto along_row = [&](size_t row) {
    uint16_t pair[2];
    std::memcpy(pair, map.samples().data() + 2 * (row * map.columns() + low.x), sizeof(pair));
    return pair[0] + (pair[1] - pair[0]) * share.x;
  };
  const double near = along_row(low.y);
  return (near + (along_row(low.y + 1) - near) * share.y) / UINT16_MAX;
}

// Each is turned, which hides the lattice.
std::array<Terrain::Octave, 4> Terrain::OctavesAt(const glm::dvec2& from_corner) const {
  glm::dvec2 at = (from_corner - size_ / 2.0) * (2 / std::max(settings_.hill_size(), 1.0)) + 0.4;
  std::array<Octave, 4> octaves{};
  for (uint32_t i = 0; i < octaves.size(); ++i) {
    octaves[i] = {at, kernel::HashPair(seed_, i + 1)};
    at = glm::dvec2(1.6 * at.x - 1.2 * at.y, 1.2 * at.x + 1.6 * at.y) + 0.37;
  }
  return octaves;
}

// From about -0.5 to 0.5. ground_height in the particles' library does the same.
double Terrain::HillsAt(const glm::dvec2& from_corner) const {
  constexpr std::array kWeights = {0.36, 0.12, 0.035, 0.01};
  double sum = 0;
  for (size_t i = 0; const auto& [at, seed] : OctavesAt(from_corner)) {
    const glm::dvec2 cell = glm::floor(at);
    sum += kWeights[i++] *
           kernel::ValueNoiseInCell(glm::ivec3(cell, 0), glm::vec3(at - cell, 0), seed).x;
  }
  return sum;
}

double Terrain::HeightAt(const glm::dvec3& point) const {
  const glm::dvec2 from_corner =
      glm::clamp(glm::dvec2(point.x, point.z) - corner_, glm::dvec2(0), size_);
  return base_ + settings_.height() * (map_ != nullptr ? MapAt(from_corner) : HillsAt(from_corner));
}

glm::dvec3 Terrain::Lift(const glm::dvec3& point, const glm::dvec3& wind) const {
  const glm::dvec3 level(wind.x, 0, wind.z);
  const double level_speed = LengthOf(level);
  if (level_speed == 0 || settings_.lift() == 0) return wind;
  const double ground = HeightAt(point);
  const double nearness = SmoothRise(1 - (point.y - ground) / settings_.layer());
  if (!(nearness > 0)) return wind;
  const double ahead = HeightAt(point + level * (settings_.look_ahead() / level_speed));
  const double rise = (ahead - ground) / settings_.look_ahead() * nearness * settings_.lift();
  if (rise == 0) return wind;
  return Normalized(wind + glm::dvec3(0, level_speed * rise, 0)) * LengthOf(wind);
}

}  // namespace squall
