// Springs for a sheet, sorted into sets.

#include <algorithm>

#include "common/cloth/pattern.h"

namespace squall {
namespace {

using Points = std::span<const glm::vec3>;

constexpr double kShortestSpring = 1e-5;
// Each spring at a node takes a set of its own.
constexpr size_t kMostNeighbours = 64;

Ends EdgeOf(uint32_t a, uint32_t b) { return {std::min(a, b), std::max(a, b)}; }

double CosineAt(uint32_t corner, const Ends& ends, Points points) {
  return glm::dot(Normalized(points[ends[0]] - points[corner]),
                  Normalized(points[ends[1]] - points[corner]));
}

// For each edge, the corners that face it.
std::map<Ends, std::vector<uint32_t>> EdgesOf(const Sheet& sheet) {
  std::map<Ends, std::vector<uint32_t>> edges;
  for (const Ends& thread : sheet.threads) edges[EdgeOf(thread[0], thread[1])];
  for (const Corners& triangle : sheet.triangles) {
    for (int i = 0; i < 3; ++i)
      edges[EdgeOf(triangle[i], triangle[(i + 1) % 3])].push_back(triangle[(i + 2) % 3]);
  }
  return edges;
}

// An edge that is the longest of two triangles, and faces a right angle in each, more or less, cuts
// a quad in two.
bool IsDiagonal(const Ends& edge, std::span<const uint32_t> facing, Points points) {
  constexpr double kSquareCosine = 0.3;
  const auto length = [&](uint32_t a, uint32_t b) { return LengthOf(points[a] - points[b]); };
  return facing.size() == 2 && std::ranges::all_of(facing, [&](uint32_t corner) {
           return std::abs(CosineAt(corner, edge, points)) < kSquareCosine &&
                  length(edge[0], edge[1]) >
                      std::max(length(corner, edge[0]), length(corner, edge[1]));
         });
}

// Pairs a node's neighbours, those most nearly opposite first.
void AddBends(uint32_t node, std::vector<uint32_t> free, Points points,
              std::vector<ClothSpring>& bends) {
  constexpr double kStraightCosine = -0.7, kFlatShare = 1e-3;
  while (true) {
    std::pair<double, Ends> best(kStraightCosine, {kNoNode, kNoNode});
    for (size_t i = 0; i < free.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        best = std::min(best, {CosineAt(node, {free[j], free[i]}, points), {free[j], free[i]}});
    }
    const Ends ends = best.second;
    if (ends[0] == kNoNode) return;
    const glm::dvec3 line = points[ends[1]] - points[ends[0]],
                     to_node = points[node] - points[ends[0]];
    const double along = std::clamp(glm::dot(to_node, line) / glm::dot(line, line), 0.1, 0.9),
                 bow = LengthOf(to_node - line * along);
    bends.push_back({ends, bow > kFlatShare * LengthOf(line) ? static_cast<float>(bow) : 0, node,
                     static_cast<float>(along)});
    std::erase(free, ends[0]);
    std::erase(free, ends[1]);
  }
}

// Each spring goes into the first set that has none of its nodes.
void AddSets(SpringKind kind, std::span<const ClothSpring> springs, ClothPattern& pattern) {
  const size_t first = pattern.sets.size();
  std::vector<std::vector<bool>> taken;
  for (const ClothSpring& spring : springs) {
    const Corners nodes = {spring.ends[0], spring.ends[1],
                           spring.middle == kNoNode ? spring.ends[0] : spring.middle};
    size_t set = 0;
    while (set < taken.size() &&
           (taken[set][nodes[0]] || taken[set][nodes[1]] || taken[set][nodes[2]]))
      ++set;
    if (set == taken.size()) {
      taken.emplace_back(pattern.size());
      pattern.sets.push_back({kind});
    }
    for (const uint32_t node : nodes) taken[set][node] = true;
    pattern.sets[first + set].springs.push_back(spring);
  }
}

// The widest pair around the node, and then the pair that spans the most area with it and is
// squarest to it.
void ChooseFrame(uint32_t node, std::vector<uint32_t> ring, Points points, ClothNode& chosen) {
  ring.push_back(node);
  const auto best_pair = [&](const auto& score) {
    std::pair<double, Ends> best(0, {node, node});
    for (size_t i = 0; i < ring.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        // The margin keeps rounding from choosing among equals.
        if (const double value = score(glm::dvec3(points[ring[i]] - points[ring[j]]));
            value > best.first * 1.001)
          best = {value, EdgeOf(ring[i], ring[j])};
      }
    }
    return best.second;
  };
  chosen.across = best_pair([](const glm::dvec3& line) { return LengthOf(line); });
  const glm::dvec3 across = points[chosen.across[1]] - points[chosen.across[0]];
  chosen.along = best_pair([&](const glm::dvec3& line) {
    return LengthOf(glm::cross(across, line)) /
           (1 + std::abs(glm::dot(Normalized(across), Normalized(line))));
  });
}

}  // namespace

absl::Status AddSprings(ClothPattern& pattern) {
  const Points points = pattern.sheet.points;
  const auto edges = EdgesOf(pattern.sheet);
  std::vector<ClothSpring> stretches, shears, bends;
  const auto add = [&](const Ends& ends, std::vector<ClothSpring>& springs) {
    springs.push_back({ends, static_cast<float>(LengthOf(points[ends[1]] - points[ends[0]]))});
    if (springs.back().rest < kShortestSpring) springs.pop_back();
  };
  for (const auto& [edge, facing] : edges) {
    const bool is_diagonal = IsDiagonal(edge, facing, points);
    add(edge, is_diagonal ? shears : stretches);
    if (is_diagonal && !edges.contains(EdgeOf(facing[0], facing[1])))
      add(EdgeOf(facing[0], facing[1]), shears);
  }
  if (stretches.empty()) return BadInput("it has no two nodes apart from each other");

  pattern.neighbours.resize(pattern.size());
  double sum = 0;
  for (const ClothSpring& spring : stretches) {
    pattern.neighbours[spring.ends[0]].push_back(spring.ends[1]);
    pattern.neighbours[spring.ends[1]].push_back(spring.ends[0]);
    sum += spring.rest;
  }
  pattern.spacing = static_cast<float>(sum / static_cast<double>(stretches.size()));
  for (uint32_t node = 0; node < pattern.size(); ++node) {
    const std::vector<uint32_t>& ring = pattern.neighbours[node];
    if (ring.size() > kMostNeighbours)
      return BadInput("{} edges meet at one of its nodes; the limit is {}", ring.size(),
                      kMostNeighbours);
    ChooseFrame(node, ring, points, pattern.nodes[node]);
    if (!pattern.is_strand() || pattern.model != nullptr) {
      AddBends(node, ring, points, bends);
    } else if (ring.size() == 2) {
      // A rope is straight by nature, whatever shape it starts in.
      bends.push_back({{ring[0], ring[1]}, 0, node, 0.5});
    }
  }
  // The stiffest go last, and so have the last word.
  AddSets(SpringKind::kBend, bends, pattern);
  AddSets(SpringKind::kShear, shears, pattern);
  AddSets(SpringKind::kStretch, stretches, pattern);
  return absl::OkStatus();
}

}  // namespace squall
