#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/session/records.h"

namespace squall {

// How far two runs get from each other in one traced value.
struct Gap {
  struct Point {
    uint64_t tick;
    double before;  // The lengths of the two vectors.
    double after;
    double distance;
  };

  std::string path;
  std::string unit;
  double distance = 0;  // The greatest.
  uint64_t tick = 0;    // Where it is greatest.
  // For a plot: a thousand at most, each the worst of its stretch.
  std::vector<Point> points;
};

struct Divergence {
  uint64_t tick = 0;
  std::string system;
};

// Compares two runs tick by tick, in memory that does not grow with their length.
class Comparison {
 public:
  // Both are of one tick, later than the last.
  void Add(const TickRecord& before, const TickRecord& after);
  // A value that is measured beside the traces.
  void AddPoint(const std::string& path, std::string_view unit, const Gap::Point& point);

  uint64_t ticks() const { return ticks_; }
  // The first hash that differs.
  const std::optional<Divergence>& divergence() const { return divergence_; }
  // Whether traces have been compared since then, which a tolerance needs.
  bool traced_since_divergence() const { return traced_since_divergence_; }
  // Traced before, and not after.
  const std::set<std::string>& lost() const { return lost_; }
  // Those that are not 0, the widest first.
  std::vector<Gap> Gaps() const;

 private:
  struct Series {
    Gap gap;
    uint64_t stride = 1;
    uint64_t added = 0;
  };

  void FindDivergence(const TickRecord& before, const TickRecord& after);

  uint64_t ticks_ = 0;
  std::optional<Divergence> divergence_;
  bool traced_since_divergence_ = false;
  std::set<std::string> lost_;
  std::map<std::string, Series> series_;
};

}  // namespace squall
