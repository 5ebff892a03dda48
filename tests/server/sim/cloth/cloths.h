// Measuring the cloths of a Lab.
#pragma once

#include <glm/trigonometric.hpp>

#include "common/cloth/pattern.h"
#include "common/frame/cloth_nodes.h"
#include "tests/support/lab.h"

namespace squall {

// The dynamic wind plays no part in most of these, and costs more than their cloth.
inline const std::string kSmallVolume = "\nvolume: {cells: [2, 2, 2]}\n";

inline v1::ClothState StateOf(const Lab& lab, const std::string& name = "a") {
  const v1::Frame frame = lab.Frame();
  return *std::ranges::find(frame.cloths(), name, &v1::ClothState::name);
}

// From its position.
inline std::vector<glm::dvec3> ShapeOf(const Lab& lab, const std::string& name = "a") {
  const v1::ClothState state = StateOf(lab, name);
  return {NodesIn(state).begin(), NodesIn(state).end()};
}

inline std::shared_ptr<const ClothPattern> PatternOf(const Lab& lab,
                                                     const std::string& name = "a") {
  const v1::Scene& scene = lab.world().scene().effective();
  return Must(ClothPatterns().Of(scene.cloths().at(name), scene, Lab::Assets()));
}

inline glm::dvec3 MeanOf(std::span<const glm::dvec3> points) {
  glm::dvec3 sum(0);
  for (const glm::dvec3& point : points) sum += point;
  return sum / static_cast<double>(points.size());
}

// Along any axis. It is NaN if a point is.
inline double WidestGap(std::span<const glm::dvec3> some, std::span<const glm::dvec3> others) {
  double widest = 0;
  for (size_t i = 0; i < 3 * some.size(); ++i) {
    const double gap = std::abs(some[i / 3][i % 3] - others[i / 3][i % 3]);
    if (std::isnan(gap)) return gap;
    widest = std::max(widest, gap);
  }
  return widest;
}

struct Stretch {
  double mean = 0;
  double most = 0;
};

// Of the stretch springs, as shares of their lengths.
inline Stretch StretchOf(const ClothPattern& pattern, std::span<const glm::dvec3> nodes) {
  Stretch stretch;
  double count = 0;
  for (const auto& [kind, springs] : pattern.sets) {
    for (size_t i = 0; i < springs.size() && kind == SpringKind::kStretch; ++i) {
      const double share = std::max(
          LengthOf(nodes[springs[i].ends[0]] - nodes[springs[i].ends[1]]) / springs[i].rest - 1,
          0.0);
      stretch.mean += share;
      stretch.most = std::max(stretch.most, share);
      ++count;
    }
  }
  stretch.mean /= count;
  return stretch;
}

// Prints a figure that the manual quotes.
inline double Noted(const std::string& what, double figure) {
  fmt::print("{}: {:.5g}\n", what, figure);
  return figure;
}

}  // namespace squall
