#include "common/scene/transform.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <numbers>

#include "common/scene/schema.h"

namespace squall {

SineCosine SinCosDegrees(double degrees) {
  const double quarters = std::floor(degrees / 90 + 0.5);
  const double x = (degrees - 90 * quarters) * (std::numbers::pi / 180);
  // Taylor series by Horner's rule. With |x| <= pi/4, the terms left out are below 1e-18.
  double sine = 1;
  double cosine = 1;
  for (int n = 16; n >= 2; n -= 2) {
    sine = 1 - sine * x * x / (n * (n + 1));
    cosine = 1 - cosine * x * x / (n * (n - 1));
  }
  sine *= x;
  switch (static_cast<int>(quarters - 4 * std::floor(quarters / 4))) {
    case 0:
      return {sine, cosine};
    case 1:
      return {cosine, 0 - sine};
    case 2:
      return {0 - sine, -cosine};
    default:
      return {-cosine, sine};
  }
}

double ExactExp(double x) {
  if (x < -700) return 0;
  const double doublings = std::floor(x / std::numbers::ln2 + 0.5);
  const double rest = x - doublings * std::numbers::ln2;
  double sum = 1;
  for (int n = 14; n >= 1; --n) sum = 1 + sum * rest / n;
  return std::ldexp(sum, static_cast<int>(doublings));
}

double LengthOf(const glm::dvec3& vector) {
  return std::sqrt(vector.x * vector.x + vector.y * vector.y + vector.z * vector.z);
}

glm::dvec3 Normalized(const glm::dvec3& vector) {
  const double length = LengthOf(vector);
  return length > 0 ? vector / length : glm::dvec3(0);
}

Transform Transform::From(const glm::dvec3& position, const glm::dvec3& rotation,
                          const glm::dvec3& scale) {
  glm::dmat3 basis(1);
  if (rotation != glm::dvec3(0)) {
    const auto [sx, cx] = SinCosDegrees(rotation.x);
    const auto [sy, cy] = SinCosDegrees(rotation.y);
    const auto [sz, cz] = SinCosDegrees(rotation.z);
    basis = glm::dmat3(cy, 0, -sy, 0, 1, 0, sy, 0, cy) *
            glm::dmat3(1, 0, 0, 0, cx, sx, 0, -sx, cx) * glm::dmat3(cz, sz, 0, -sz, cz, 0, 0, 0, 1);
  }
  for (int axis = 0; axis < 3; ++axis) basis[axis] *= scale[axis];
  return {position, basis};
}

Transform Inverse(const Transform& transform) {
  if (!(std::abs(glm::determinant(transform.basis)) > 1e-100)) return {};
  const glm::dmat3 basis = glm::inverse(transform.basis);
  return {-(basis * transform.position), basis};
}

double MeanScale(const glm::dmat3& basis) {
  return (LengthOf(basis[0]) + LengthOf(basis[1]) + LengthOf(basis[2])) / 3;
}

glm::dmat3 FacingBasis(const glm::dvec3& direction) {
  const glm::dvec3 z = Normalized(direction);
  if (z == glm::dvec3(0)) return glm::dmat3(1);
  glm::dvec3 x = Normalized({z.z, 0, -z.x});
  if (x == glm::dvec3(0)) x = {1, 0, 0};
  return {x, glm::cross(z, x), z};
}

void SetPlacement(v1::Placement* placement, const Transform& transform) {
  SetVector(placement->mutable_position(), transform.position);
  placement->mutable_basis()->Resize(9, 0);
  for (int i = 0; i < 9; ++i) {
    placement->set_basis(i, static_cast<float>(transform.basis[i / 3][i % 3]));
  }
}

Transform ToTransform(const v1::Placement& placement) {
  Transform transform{.position = ToVector(placement.position())};
  if (placement.basis_size() != 9) return transform;
  for (int i = 0; i < 9; ++i) transform.basis[i / 3][i % 3] = placement.basis(i);
  return transform;
}

glm::dvec3 EulerAnglesOf(const glm::dmat3& rotation) {
  const double pitch = std::asin(std::clamp(-rotation[2][1], -1.0, 1.0));
  // Pitched straight up or down, roll and yaw are the same turn.
  if (std::abs(rotation[2][1]) > 1 - 1e-12) {
    return glm::degrees(glm::dvec3(pitch, std::atan2(-rotation[0][2], rotation[0][0]), 0));
  }
  return glm::degrees(glm::dvec3(pitch, std::atan2(rotation[2][0], rotation[2][2]),
                                 std::atan2(rotation[0][1], rotation[1][1])));
}

}  // namespace squall
