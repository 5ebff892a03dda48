// Obstacles, and the shadows that they cast in the wind.
#pragma once

#include <memory>
#include <span>

#include "common/level/hull.h"
#include "common/level/region.h"
#include "squall/v1/frame.pb.h"

namespace squall {

class Obstacle {
 public:
  // `hull` is null unless its shape is a model.
  Obstacle(const v1::ObstacleState& state, std::shared_ptr<const Hull> hull);

  const Region& region() const { return region_; }
  // Of a sphere around it.
  double radius() const { return radius_; }
  // The middle of its three sizes: a long wall's height, or a pole's thickness.
  double girth() const { return girth_; }
  double porosity() const { return porosity_; }

  // By how much a ray misses it within `length`, as a slope seen from its start; 0 for a hit.
  double Clearance(const glm::dvec3& start, const glm::dvec3& direction, double length) const;
  // Whether it holds a point, once each of its parts is made at least a cell thick. If so, returns
  // that part's least thickness, and otherwise 0.
  double ThicknessAround(const glm::dvec3& point, double cell_size) const;

 private:
  bool is_round() const { return radii_.x > 0; }

  Region region_;
  double radius_;
  double girth_;
  double porosity_;
  std::shared_ptr<const Hull> hull_;
  // A sphere or a capsule is an ellipsoid with these radii, swept this far each way along Y.
  glm::dvec3 radii_{0};
  double sweep_ = 0;
};

// The share of the ambient wind that reaches a point. It looks upwind along a fan of rays: straight
// ahead for a doorway, and above and beside for the air that closes in again behind a wall.
double AmbientShare(std::span<const Obstacle> obstacles, const glm::dvec3& point,
                    const glm::dvec3& mean_wind);

// The share of a wind that gets from one point to another.
double ShareBetween(std::span<const Obstacle> obstacles, const glm::dvec3& point,
                    const glm::dvec3& source);

}  // namespace squall
