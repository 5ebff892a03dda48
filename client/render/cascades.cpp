#include "client/render/cascades.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <limits>

#include "shaders/render/layouts.h"

namespace squall::render {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

struct Stretch {
  double start = kEndless;
  double end = 0;
};

struct SunBox {
  glm::dvec3 min{kEndless};
  glm::dvec3 max{-kEndless};

  void Add(const SunBox& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }
  bool Overlaps(const SunBox& other) const {
    return min.x < other.max.x && other.min.x < max.x && min.y < other.max.y && other.min.y < max.y;
  }
};

// Holds a caster and its shadow on the ground.
Sphere WithShadow(const Sphere& caster, double eye_height, const glm::vec3& to_sun) {
  const float height = std::max(caster.center.y + static_cast<float>(eye_height), 0.0F);
  const float half_fall = 0.5F * height / to_sun.y;
  return {caster.center - to_sun * half_fall, half_fall + caster.radius / to_sun.y};
}

// How far ahead shadows can be seen.
Stretch ShadowedStretch(const Camera& camera, double aspect, std::span<const Sphere> casters,
                        double ground_height) {
  const Frustum frustum(ClipFromWorld(camera, aspect));
  const glm::vec3 forward = AxesOf(camera)[2];
  const glm::vec3 to_sun = SunAxes()[2];
  Stretch stretch;
  for (const Sphere& caster : casters) {
    const Sphere shadow = WithShadow(caster, camera.position.y - ground_height, to_sun);
    if (!frustum.Touches(shadow)) continue;
    stretch.start =
        std::min<double>(stretch.start, glm::dot(caster.center, forward) - caster.radius);
    stretch.end = std::max<double>(stretch.end, glm::dot(shadow.center, forward) + shadow.radius);
  }
  return stretch;
}

SunBox BoxOfStretch(const Camera& camera, double aspect, const Stretch& stretch) {
  const glm::dmat3 sun_from_view = glm::transpose(SunAxes()) * AxesOf(camera);
  const glm::dvec2 half = HalfViewAtOneMetre(camera, aspect);
  SunBox box;
  for (int i = 0; i < 8; ++i) {
    const glm::dvec3 ray(i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, 1);
    const glm::dvec3 corner = sun_from_view * ray * (i & 4 ? stretch.end : stretch.start);
    box.Add({corner, corner});
  }
  return box;
}

// The part of `seen` over which there are casters, and as deep as they are.
SunBox FitToCasters(const SunBox& seen, std::span<const Sphere> casters) {
  const glm::dmat3 axes = SunAxes();
  SunBox all;
  for (const Sphere& caster : casters) {
    const glm::dvec3 center = glm::dvec3(caster.center) * axes;
    const SunBox box{center - double{caster.radius}, center + double{caster.radius}};
    if (box.Overlaps(seen)) all.Add(box);
  }
  if (!all.Overlaps(seen)) return seen;
  return {{glm::max(glm::dvec2(all.min), glm::dvec2(seen.min)), all.min.z},
          {glm::min(glm::dvec2(all.max), glm::dvec2(seen.max)), all.max.z}};
}

double RoundedUpToStep(double value, double steps_per_doubling) {
  return std::exp2(std::ceil(std::log2(value) * steps_per_doubling) / steps_per_doubling);
}

void SnapToTexels(const SunBox& box, const Camera& camera, Cascade& cascade) {
  constexpr double kSpareTexels = 3;  // On each side, for snapping and for the filter.
  const glm::dvec3 eye = camera.position * SunAxes();
  // Finer texels along one axis alone would cost time and gain little.
  const glm::dvec2 needed =
      glm::dvec2(box.max - box.min) / (glm::dvec2(cascade.size) - 2 * kSpareTexels);
  const double texel = RoundedUpToStep(std::max(needed.x, needed.y), 4);
  for (int axis = 0; axis < 2; ++axis) {
    const double texels = cascade.size[axis];
    const double first = std::ceil((box.min[axis] + eye[axis]) / texel) - kSpareTexels;
    cascade.min[axis] = static_cast<float>(first * texel - eye[axis]);
    cascade.max[axis] = static_cast<float>((first + texels) * texel - eye[axis]);
  }
  cascade.min.z = static_cast<float>(box.min.z);
  cascade.max.z = static_cast<float>(box.max.z);
}

}  // namespace

glm::dmat3 SunAxes() {
  const glm::dvec3 to_sun = glm::normalize(glm::dvec3(kTowardSun));
  const glm::dvec3 level = glm::normalize(glm::cross(glm::dvec3(0, 1, 0), to_sun));
  return {level, glm::cross(to_sun, level), to_sun};
}

glm::mat4 Cascade::ClipFromWorld() const {
  const glm::vec3 scale = glm::vec3(2, 2, -1) / (max - min);
  glm::mat4 clip_from_sun(1);
  for (int axis = 0; axis < 3; ++axis) clip_from_sun[axis][axis] = scale[axis];
  clip_from_sun[3] = {-1 - min.x * scale.x, -1 - min.y * scale.y, -max.z * scale.z, 1};
  return clip_from_sun * glm::mat4(glm::transpose(glm::mat3(SunAxes())));
}

Cascades FitCascades(const Camera& camera, double aspect, std::span<const Sphere> casters,
                     uint32_t map_texels, double ground_height) {
  constexpr double kLeastReachMetres = 200;
  const Stretch shadowed = ShadowedStretch(camera, aspect, casters, ground_height);
  if (map_texels == 0 || shadowed.end <= 0) return {};

  const double reach = std::max(kLeastReachMetres, 4 * shadowed.start);
  const double end = RoundedUpToStep(std::min(shadowed.end, reach), 2);
  const double start = RoundedUpToStep(std::clamp(shadowed.start, end / 64, end / 2), 2);
  const uint32_t count = end / start < 7 ? 1 : end / start < 20 ? 2 : 4;
  const glm::uvec2 size(map_texels / (count == 4 ? 2 : 1), map_texels / (count == 1 ? 1 : 2));

  Cascades cascades{.reach_metres = static_cast<float>(reach)};
  Stretch served{0, 0};
  for (uint32_t i = 0; i < count; ++i) {
    served = {served.end, start * std::pow(end / start, (i + 1.0) / count)};
    Cascade cascade{.corner = size * glm::uvec2(i / 2, i % 2),
                    .size = size,
                    .end_metres = static_cast<float>(served.end)};
    SnapToTexels(FitToCasters(BoxOfStretch(camera, aspect, served), casters), camera, cascade);
    cascades.nearest_first.push_back(cascade);
  }
  return cascades;
}

}  // namespace squall::render
