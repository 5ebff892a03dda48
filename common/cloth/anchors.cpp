// Finds each node's nearest pin along the cloth, and its nearest in another row of pins.

#include <queue>

#include "common/cloth/pattern.h"

namespace squall {
namespace {

// Pins that springs join get one number.
std::vector<uint32_t> RowsOfPins(const ClothPattern& pattern) {
  std::vector<uint32_t> rows(pattern.size(), kNoNode);
  for (const uint32_t first : pattern.pins) {
    for (std::vector<uint32_t> due = {first}; !due.empty();) {
      const uint32_t node = due.back();
      due.pop_back();
      if (rows[node] != kNoNode || pattern.nodes[node].limit != 0) continue;
      rows[node] = first;
      due.insert(due.end(), pattern.neighbours[node].begin(), pattern.neighbours[node].end());
    }
  }
  return rows;
}

}  // namespace

// Dijkstra's search from all pins at once, in which a node is settled twice. It follows stretch
// springs alone, so an anchor never stops the cloth from shearing.
void AddAnchors(ClothPattern& pattern) {
  using Arrival = std::tuple<double, uint32_t, uint32_t>;  // Distance, pin, node.
  const std::vector<uint32_t> rows = RowsOfPins(pattern);
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> due;
  for (const uint32_t pin : pattern.pins) due.emplace(0, pin, pin);
  while (!due.empty()) {
    const auto [distance, pin, index] = due.top();
    due.pop();
    ClothNode& node = pattern.nodes[index];
    const int slot = node.anchors[0] == kNoNode ? 0 : 1;
    if (slot == 1 && (node.anchors[1] != kNoNode || rows[node.anchors[0]] == rows[pin])) continue;
    node.anchors[slot] = pin;
    node.reaches[slot] = static_cast<float>(distance);
    for (const uint32_t near : pattern.neighbours[index]) {
      if (rows[near] == kNoNode)
        due.emplace(distance + LengthOf(pattern.sheet.points[near] - pattern.sheet.points[index]),
                    pin, near);
    }
  }
}

}  // namespace squall
