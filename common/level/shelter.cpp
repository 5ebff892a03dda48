#include "common/level/shelter.h"

#include <array>
#include <limits>
#include <optional>

namespace squall {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
// A shadow's soft edge, as a slope. It lies wholly outside the shape, so walls that meet are tight.
constexpr double kPenumbra = 0.08;
// In girths of an obstacle. Its shadow fades between these.
constexpr double kFullShadow = 16, kLongestShadow = 24;

struct FanRay {
  double side;
  double up;
  double weight;  // They sum to exactly 1.
};
constexpr std::array<FanRay, 6> kFan = {{{0, 0.17, 0.375},
                                         {-0.18, 0.02, 0.125},
                                         {0.18, 0.02, 0.125},
                                         {0, 0.4, 0.125},
                                         {-0.32, 0.22, 0.125},
                                         {0.32, 0.22, 0.125}}};

// The ray is outside the box by (start + direction t) - half along some axis. Over t, each face's
// term is a line in 1/t, and the least of their greatest lies where a rising one meets a falling
// one.
double BoxClearance(const glm::dvec3& start, const glm::dvec3& direction, const glm::dvec3& half,
                    double length) {
  std::array<glm::dvec2, 6> lines;  // Slope, and value at 0.
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    const double sign = face % 2 == 0 ? 1 : -1;
    lines[face] = {sign * start[axis] - half[axis], sign * direction[axis]};
  }
  double clearance = 0;
  for (const glm::dvec2& rising : lines) {
    if (rising.x <= 0) continue;
    clearance = std::max(clearance, rising.x / length + rising.y);
    for (const glm::dvec2& falling : lines) {
      if (clearance >= kPenumbra) return clearance;
      if (falling.x > 0) continue;
      clearance = std::max(clearance,
                           (rising.x * falling.y - falling.x * rising.y) / (rising.x - falling.x));
    }
  }
  return clearance;
}

double ShareThrough(const Obstacle& obstacle, const glm::dvec3& start, const glm::dvec3& direction,
                    double length, double shade) {
  const double clear = SmoothRise(obstacle.Clearance(start, direction, length) / kPenumbra);
  return 1 - shade * (1 - obstacle.porosity()) * (1 - clear);
}

}  // namespace

Obstacle::Obstacle(const v1::ObstacleState& state, std::shared_ptr<const Hull> hull)
    : region_(Region::Of(ToTransform(state.placement()))),
      radius_(LengthOf(region_.half)),
      girth_(2 * std::clamp(region_.half.z, std::min(region_.half.x, region_.half.y),
                            std::max(region_.half.x, region_.half.y))),
      porosity_(state.porosity()),
      hull_(std::move(hull)) {
  if (state.shape() != v1::Obstacle::SPHERE && state.shape() != v1::Obstacle::CAPSULE) return;
  radii_ = region_.half;
  if (state.shape() == v1::Obstacle::CAPSULE) radii_.y = std::min({radii_.x, radii_.y, radii_.z});
  sweep_ = region_.half.y - radii_.y;
}

double Obstacle::Clearance(const glm::dvec3& start, const glm::dvec3& direction,
                           double length) const {
  const glm::dvec3 from = region_.OwnPoint(start), along = region_.OwnDirection(direction);
  if (is_round()) {
    // The nearest points of the ray and of the core, each found from the other.
    const glm::dvec3 pace = along / radii_;
    glm::dvec3 core(0, std::clamp(from.y, -sweep_, sweep_), 0);
    double distance = 0;
    for (int round = 0; round < 3; ++round) {
      distance =
          std::clamp(glm::dot((core - from) / radii_, pace) / glm::dot(pace, pace), 0.0, length);
      core.y = std::clamp(from.y + along.y * distance, -sweep_, sweep_);
    }
    const glm::dvec3 away = from + along * distance - core;
    const double out = LengthOf(away / radii_);
    return out <= 1 ? 0 : distance == 0 ? kEndless : LengthOf(away) * (1 - 1 / out) / distance;
  }
  const double around = BoxClearance(from, along, region_.half, length);
  if (hull_ == nullptr || around >= kPenumbra) return around;
  const glm::dvec3 size = region_.half * 2.0;
  double least = kEndless;
  for (const HullBox& box : *hull_) {
    least = std::min(least, BoxClearance(from - box.centre * size, along, box.half * size, length));
    if (least == 0) break;
  }
  return least;
}

double Obstacle::ThicknessAround(const glm::dvec3& point, double cell_size) const {
  const glm::dvec3 own = region_.OwnPoint(point);
  // Half of a cell, as measured along each of its own axes.
  glm::dvec3 least;
  for (int axis = 0; axis < 3; ++axis)
    least[axis] = glm::dot(glm::abs(region_.axes[axis]), glm::dvec3(cell_size / 2));
  const auto thickness_of = [&](const glm::dvec3& offset, glm::dvec3 half) {
    half = glm::max(half, least);
    return glm::all(glm::lessThanEqual(glm::abs(offset), half))
               ? 2 * std::min({half.x, half.y, half.z})
               : 0;
  };
  if (is_round()) {
    const glm::dvec3 away = own - glm::dvec3(0, std::clamp(own.y, -sweep_, sweep_), 0);
    return LengthOf(away / glm::max(radii_, least)) <= 1 ? thickness_of(away, radii_) : 0;
  }
  if (hull_ == nullptr) return thickness_of(own, region_.half);
  const glm::dvec3 size = region_.half * 2.0;
  for (const HullBox& box : *hull_) {
    if (const double thickness = thickness_of(own - box.centre * size, box.half * size);
        thickness > 0)
      return thickness;
  }
  return 0;
}

double AmbientShare(std::span<const Obstacle> obstacles, const glm::dvec3& point,
                    const glm::dvec3& mean_wind) {
  // A rising wind has not come out of the ground, under the walls.
  const glm::dvec3 upwind = Normalized({-mean_wind.x, std::abs(mean_wind.y), -mean_wind.z});
  if (upwind == glm::dvec3(0)) return 1;
  std::optional<glm::dmat3> facing;
  double straight = 1;
  std::array<double, kFan.size()> fanned;
  fanned.fill(1);
  for (const Obstacle& obstacle : obstacles) {
    const glm::dvec3 toward = obstacle.region().centre - point;
    const double radius = obstacle.radius(), ahead = glm::dot(toward, upwind);
    if (ahead < -radius || ahead > radius + kLongestShadow * obstacle.girth()) continue;
    const double fan_width = 0.6 * (ahead + radius) + radius;
    const double square = glm::dot(toward, toward);
    if (square - ahead * ahead > fan_width * fan_width) continue;
    const double gap =
        ahead - glm::dot(glm::abs(obstacle.region().OwnDirection(upwind)), obstacle.region().half);
    const double shade =
        SmoothRise((kLongestShadow - gap / obstacle.girth()) / (kLongestShadow - kFullShadow));
    if (!facing) facing = FacingBasis(upwind);
    straight *= ShareThrough(obstacle, point, upwind, kEndless, shade);
    for (size_t i = 0; i < kFan.size(); ++i) {
      if (fanned[i] > 0)
        fanned[i] *= ShareThrough(
            obstacle, point, *facing * glm::dvec3(kFan[i].side, kFan[i].up, 1), kEndless, shade);
    }
  }
  double around = 0;
  for (size_t i = 0; i < kFan.size(); ++i) around += kFan[i].weight * fanned[i];
  return std::max(straight, around);
}

double ShareBetween(std::span<const Obstacle> obstacles, const glm::dvec3& point,
                    const glm::dvec3& source) {
  const double length = LengthOf(source - point);
  double share = 1;
  for (const Obstacle& obstacle : obstacles) {
    if (length == 0 || LengthOf(obstacle.region().centre - point) > 2 * length + obstacle.radius())
      continue;
    share *= ShareThrough(obstacle, point, (source - point) / length, length, 1);
  }
  return share;
}

}  // namespace squall
