#include "pipeline/bake/roots.h"

#include <algorithm>

namespace squall::bake {

Indices LeastPoints(const Piece& piece, absl::FunctionRef<float(uint32_t point)> measure,
                    float slack) {
  std::vector<float> values;
  values.reserve(piece.points.size());
  for (const uint32_t point : piece.points) values.push_back(measure(point));
  const auto [least, most] = std::ranges::minmax(values);
  Indices points;
  for (size_t i = 0; i < values.size(); ++i) {
    if (values[i] <= least + slack * (most - least)) points.push_back(piece.points[i]);
  }
  return points;
}

std::optional<Indices> ChosenRoots(const Job& job, const Surface& fixed, const Piece& piece) {
  using Settings = v1::BakeSettings;
  Indices tagged;
  for (const uint32_t point : piece.points) {
    if (!job.tagged.empty() && job.tagged[point]) tagged.push_back(point);
  }
  if (!tagged.empty()) return tagged;

  const Settings::Roots rule = job.settings.roots();
  const std::vector<glm::vec3>& points = job.mesh.points;
  if (rule == Settings::TAGGED) return piece.points;
  if (rule == Settings::POINT) {
    const v1::Vec3& given = job.settings.point();
    const glm::vec3 place(given.x(), given.y(), given.z());
    return LeastPoints(piece, [&](uint32_t point) { return glm::distance(points[point], place); });
  }
  if (rule == Settings::SURFACE) {
    return LeastPoints(piece, [&](uint32_t point) {
      return fixed.Nearest(points[point]).value_or(Hit{}).distance;
    });
  }
  if (rule < Settings::MIN_X || rule > Settings::MAX_V) return std::nullopt;
  // The rules come in pairs, least and then greatest, for X, Y, Z, U and V.
  const int axis = (rule - Settings::MIN_X) / 2;
  const float sign = (rule - Settings::MIN_X) % 2 == 0 ? 1 : -1;
  return LeastPoints(piece, [&](uint32_t point) {
    return sign * (axis < 3 ? points[point][axis] : job.uvs[point][axis - 3]);
  });
}

}  // namespace squall::bake
