// Placements in double precision. They feed the simulation's state, so they use only operations
// that IEEE 754 defines exactly.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include "squall/v1/frame.pb.h"

namespace squall {

struct SineCosine {
  double sine;
  double cosine;
};

// Within 1e-15, and exact at multiples of 90 degrees.
SineCosine SinCosDegrees(double degrees);

// e to the power x, within a relative 1e-13, for x up to 700. Below -700 it is 0.
double ExactExp(double x);

double LengthOf(const glm::dvec3& vector);
// The zero vector stays zero.
glm::dvec3 Normalized(const glm::dvec3& vector);

// Takes a local point p to position + basis * p.
struct Transform {
  glm::dvec3 position{0};
  glm::dmat3 basis{1};

  // Scales, then turns about Z, X and Y by Euler angles in degrees, then moves.
  static Transform From(const glm::dvec3& position, const glm::dvec3& rotation,
                        const glm::dvec3& scale);

  glm::dvec3 Apply(const glm::dvec3& point) const { return position + basis * point; }
  Transform operator*(const Transform& child) const {
    return {Apply(child.position), basis * child.basis};
  }
  bool operator==(const Transform&) const = default;
};

// One that flattens space has none, and gives the identity.
Transform Inverse(const Transform& transform);
// The mean length of its axes.
double MeanScale(const glm::dmat3& basis);

// A rotation that takes +Z to `direction`, keeping +Y as near to up as it can.
glm::dmat3 FacingBasis(const glm::dvec3& direction);

// The inverse of Transform::From's rotation, in degrees. It is not exact, so it is for making
// edits.
glm::dvec3 EulerAnglesOf(const glm::dmat3& rotation);

void SetPlacement(v1::Placement* placement, const Transform& transform);
Transform ToTransform(const v1::Placement& placement);

}  // namespace squall
