// All that makes the wind differ from place to place, besides gusts and the volume.
#pragma once

#include <vector>

#include "common/level/far_motor.h"
#include "common/level/level_assets.h"
#include "common/math/ambient.h"

namespace squall {

// An ambient wind whose gusts may be fading from one size to another.
struct Weather {
  static Weather Of(const v1::AmbientState& state);
  void Publish(v1::AmbientState& state) const;

  // `present` is what `ambient` gives at the point.
  glm::vec3 WithOldGusts(const glm::dvec3& point, const glm::vec3& present) const;

  Ambient ambient;
  double old_gust_size = 1;
  glm::dvec3 old_gust_offset{0};
  float old_gust_share = 0;
};

struct ZoneWind {
  explicit ZoneWind(const v1::ZoneState& state);
  // 1 inside, and 0 beyond its blend.
  double WeightAt(const glm::dvec3& point) const;

  Region region;
  bool is_round;
  double blend;
  Weather weather;
};

// Any number of threads may read it. Its results are the same bits on every machine.
struct Surroundings {
  // As a client sees them. `scene` is effective.
  static Surroundings Of(const v1::Frame& frame, const v1::Scene& scene, const AssetStore& assets,
                         LevelAssets& level);
  void SetZones(const google::protobuf::RepeatedPtrField<v1::ZoneState>& states);

  // Does nothing if it has no reach. The rest say where the volume stands.
  void AddFarMotor(const v1::MotorState& state, const glm::dvec3& origin, double cell_size,
                   const glm::ivec3& cells);

  bool ShapesAmbient() const {
    return weather.old_gust_share > 0 || !zones.empty() || !obstacles.empty() || terrain != nullptr;
  }
  // `open` is what weather.ambient gives at the point.
  glm::vec3 ShapeAmbient(const glm::dvec3& point, const glm::vec3& open) const;

  // Whether any far motor is felt within `distance` of a point.
  bool HasFarMotorNear(const glm::dvec3& point, double distance) const;
  // `fade` is the volume's at the point. It stands in for the motors that it holds.
  glm::vec3 FarWind(const glm::dvec3& point, double fade) const;
  // With zones and shelter, and no gusts.
  glm::dvec3 MeanWindAt(const glm::dvec3& point) const;

  Weather weather;
  std::vector<ZoneWind> zones;  // The largest first.
  std::vector<Obstacle> obstacles;
  std::vector<FarMotor> far_motors;
  std::shared_ptr<const Terrain> terrain;
};

}  // namespace squall
