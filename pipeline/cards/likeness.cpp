#include "pipeline/cards/likeness.h"

#include <cmath>
#include <glm/trigonometric.hpp>

#include "pipeline/cards/photograph.h"

namespace squall::cards {

glm::vec3 JudgedDirection(int index) {
  const double around = glm::radians(360.0 * index / kJudgedDirections);
  const double above = glm::radians(15.0 * (index % 4));
  return {std::sin(around) * std::cos(above), std::sin(above), std::cos(around) * std::cos(above)};
}

std::vector<bool> SilhouetteOf(const Subject& subject, const View& view) {
  constexpr int kSamples = 9;
  const std::vector<uint8_t> counts = CountCoverage(subject, subject.patches(), view, kSamples);
  std::vector<bool> silhouette(counts.size());
  for (size_t i = 0; i < counts.size(); ++i) silhouette[i] = 2 * counts[i] > kSamples;
  return silhouette;
}

Likeness MeasureLikeness(const Subject& source, const Subject& cluster) {
  std::vector<double> overlaps, areas;
  double all_first = 0, all_second = 0;
  for (int index = 0; index < kJudgedDirections; ++index) {
    const View view = FrameAll(source.patches(), JudgedDirection(index), kJudgedPixels);
    const std::vector<bool> a = SilhouetteOf(source, view), b = SilhouetteOf(cluster, view);
    double first = 0, second = 0, both = 0;
    for (size_t i = 0; i < a.size(); ++i) {
      first += a[i] ? 1 : 0;
      second += b[i] ? 1 : 0;
      both += a[i] && b[i] ? 1 : 0;
    }
    // A flat thing seen edge-on is matched by nothing.
    overlaps.push_back(first + second == 0 ? 1 : both / (first + second - both));
    areas.push_back(first == second ? 1 : second / std::max(first, 1.0));
    all_first += first;
    all_second += second;
  }
  Likeness likeness{.least_overlap = std::ranges::min(overlaps),
                    .area = all_first == all_second ? 1 : all_second / std::max(all_first, 1.0),
                    .least_area = std::ranges::min(areas),
                    .most_area = std::ranges::max(areas)};
  for (const double overlap : overlaps) likeness.overlap += overlap / kJudgedDirections;
  return likeness;
}

float MatchCoverage(const Subject& source, Subject& cluster) {
  constexpr double kCloseEnough = 0.015;
  std::vector<View> views;
  for (const glm::vec3& toward : SpiralDirections(8)) {
    views.push_back(FrameAll(source.patches(), toward, kJudgedPixels));
  }
  const auto area_of = [&](const Subject& subject) {
    double area = 0;
    for (const View& view : views) {
      const std::vector<bool> silhouette = SilhouetteOf(subject, view);
      area += static_cast<double>(std::count(silhouette.begin(), silhouette.end(), true));
    }
    return area;
  };
  const double wanted = area_of(source);
  float cutoff = 0.5F;
  cluster.SetCutoff(cutoff);
  for (const float step : {0.2F, 0.1F, 0.05F}) {
    const double excess = area_of(cluster) - wanted;
    if (std::abs(excess) <= kCloseEnough * wanted) break;
    // On leaves, a hundredth of the cutoff is worth about half a hundredth of the area.
    const auto change = static_cast<float>(2 * excess / std::max(wanted, 1.0));
    cutoff += std::clamp(change, -step, step);
    cluster.SetCutoff(cutoff);
  }
  return cutoff;
}

}  // namespace squall::cards
