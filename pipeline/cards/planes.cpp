#include "pipeline/cards/planes.h"

#include <glm/matrix.hpp>
#include <set>

namespace squall::cards {
namespace {

double Trace(const glm::dmat3& matrix) { return matrix[0][0] + matrix[1][1] + matrix[2][2]; }

// In whole numbers, with a ratio of Fibonacci numbers for the golden one, so that the points which
// faces share come out equal.
std::vector<std::array<glm::ivec3, 3>> IcosahedronFaces() {
  constexpr int kShort = 610, kLong = 987;
  std::vector<glm::ivec3> corners;
  for (const int a : {-kShort, kShort}) {
    for (const int b : {-kLong, kLong}) {
      corners.insert(corners.end(), {{0, a, b}, {a, b, 0}, {b, 0, a}});
    }
  }
  const auto joined = [&](size_t a, size_t b) {
    return glm::distance(glm::vec3(corners[a]), glm::vec3(corners[b])) < 2.1F * kShort;
  };
  std::vector<std::array<glm::ivec3, 3>> faces;
  for (size_t a = 0; a < corners.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      for (size_t c = 0; c < b; ++c) {
        if (!joined(a, b) || !joined(b, c) || !joined(a, c)) continue;
        faces.push_back({corners[a], corners[b], corners[c]});
      }
    }
  }
  return faces;
}

}  // namespace

std::vector<glm::vec3> HalfGeodesicSphere(int frequency) {
  std::set<std::array<int, 3>> points;
  for (const auto& [a, b, c] : IcosahedronFaces()) {
    for (int i = 0; i <= frequency; ++i) {
      for (int j = 0; i + j <= frequency; ++j) {
        const glm::ivec3 point = a * i + b * j + c * (frequency - i - j);
        points.insert(std::max(std::array{point.x, point.y, point.z},
                               std::array{-point.x, -point.y, -point.z}));
      }
    }
  }
  std::vector<glm::vec3> directions;
  directions.reserve(points.size());
  for (const auto& [x, y, z] : points) directions.push_back(glm::normalize(glm::vec3(x, y, z)));
  return directions;
}

void PlaneFit::Add(const Patch& patch) {
  const double weight = patch.weight;
  weight_ += weight;
  for (const glm::dvec3 corner : patch.corners) {
    sum_ += corner * (weight / 3);
    squares_ += glm::outerProduct(corner, corner * (weight / 3));
  }
  normals_ += glm::outerProduct(glm::dvec3(patch.normal), glm::dvec3(patch.normal) * weight);
}

// The cost is n' (spread - tilt_cost normals) n and a constant, so the best n is the eigenvector of
// the least eigenvalue. Subtracting from the trace makes that the greatest, which squaring
// isolates.
Plane PlaneFit::Solve(const Plane& start, float tilt_cost) const {
  if (weight_ <= 0) return start;
  const glm::dvec3 mean = sum_ / weight_;
  const glm::dmat3 spread = squares_ / weight_ - glm::outerProduct(mean, mean);
  glm::dmat3 power = glm::dmat3(Trace(spread)) - spread + normals_ * (tilt_cost / weight_);
  for (int i = 0; i < 24; ++i) {
    power /= Trace(power);
    power = power * power;
  }
  const glm::vec3 normal = DirectionOr(power * glm::dvec3(start.normal), start.normal);
  return {normal, static_cast<float>(glm::dot(glm::dvec3(normal), mean))};
}

}  // namespace squall::cards
