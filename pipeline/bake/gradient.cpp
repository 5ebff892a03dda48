#include "pipeline/bake/gradient.h"

#include <algorithm>

#include "pipeline/bake/surface.h"

namespace squall::bake {
namespace {

// The core runs from the roots through the leaf's middle, as a midrib does.
std::array<glm::vec3, 2> CoreOf(const Mesh& mesh, const Walk& walk, const Indices& points) {
  Indices roots;
  for (const uint32_t point : points) {
    if (walk.distance[point] == 0) roots.push_back(point);
  }
  const glm::vec3 start = mesh.Middle(roots);
  const glm::vec3 way = mesh.Middle(points) - start;
  const float length = glm::length(way);
  if (length == 0) return {start, start};
  return {start, start + way * (walk.distance[points.back()] / length)};
}

float RadiantShare(const v1::BakeSettings& settings) {
  if (settings.gradient() == v1::BakeSettings::RADIANT) return 1;
  return settings.gradient() == v1::BakeSettings::BLENDED ? static_cast<float>(settings.blend())
                                                          : 0;
}

}  // namespace

void PaintGradient(const Job& job, const Walk& walk, const Indices& points, Binding& binding) {
  const Mesh& mesh = job.mesh;
  if (points.empty() || walk.distance[points.back()] == 0) return;
  const float length = walk.distance[points.back()];
  const auto [core_start, core_end] = CoreOf(mesh, walk, points);
  const auto on_core = [&, start = core_start, end = core_end](uint32_t point) {
    return NearestOnSegment(mesh.points[point], start, end);
  };
  float width = 0, span = 0;
  for (const uint32_t point : points) {
    if (walk.distance[point] == 0) continue;
    width = std::max(width, glm::distance(mesh.points[point], on_core(point)));
    span = std::max(span, glm::distance(mesh.points[point], mesh.points[walk.root[point]]));
  }
  const float radiant = width > 0 ? RadiantShare(job.settings) : 0;
  for (const uint32_t point : points) {
    PointBinding& bound = binding.points[point];
    bound.group = points.front();
    bound.reach = glm::mix(span, width, radiant);
    if (walk.distance[point] == 0) continue;
    bound.edge = width > 0 ? glm::distance(mesh.points[point], on_core(point)) / width : 0;
    bound.mask = glm::mix(walk.distance[point] / length, bound.edge, radiant);
    bound.pivot = radiant > 0 ? on_core(point) : mesh.points[walk.root[point]];
  }
}

}  // namespace squall::bake
