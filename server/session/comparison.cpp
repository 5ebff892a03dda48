#include "server/session/comparison.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/scene/transform.h"

namespace squall {
namespace {

constexpr size_t kMostPoints = 1000;
constexpr size_t kMostPlotted = 512;

const Gap::Point& Worse(const Gap::Point& a, const Gap::Point& b) {
  return b.distance > a.distance ? b : a;
}

}  // namespace

void Comparison::FindDivergence(const TickRecord& before, const TickRecord& after) {
  for (const TickRecord* side : {&after, &before}) {
    for (const SystemHash& entry : side->hashes) {
      if (before.HashOf(entry.system) == after.HashOf(entry.system)) continue;
      divergence_ = {before.tick, entry.system};
      return;
    }
  }
}

void Comparison::Add(const TickRecord& before, const TickRecord& after) {
  ++ticks_;
  if (!divergence_) FindDivergence(before, after);
  std::map<std::string_view, glm::dvec3> later;
  for (const TraceValue& trace : after.traces) later[trace.path] = trace.value;
  for (const TraceValue& trace : before.traces) {
    const auto found = later.find(trace.path);
    if (found == later.end()) {
      lost_.insert(trace.path);
      continue;
    }
    traced_since_divergence_ = divergence_.has_value();
    AddPoint(trace.path, trace.unit,
             {before.tick, LengthOf(trace.value), LengthOf(found->second),
              trace.value == found->second ? 0 : LengthOf(found->second - trace.value)});
  }
}

void Comparison::AddPoint(const std::string& path, std::string_view unit, const Gap::Point& point) {
  Series& series = series_[path];
  Gap& gap = series.gap;
  if (series.added == 0) {
    gap = {path, std::string(unit)};
    if (series_.size() > kMostPlotted) series.stride = UINT64_MAX;
  }
  const double distance =
      std::isnan(point.distance) ? std::numeric_limits<double>::infinity() : point.distance;
  if (distance > gap.distance) {
    gap.distance = distance;
    gap.tick = point.tick;
  }
  if (series.added++ % series.stride != 0) {
    gap.points.back() = Worse(gap.points.back(), point);
    return;
  }
  if (gap.points.size() == kMostPoints) {
    for (size_t i = 0; i < kMostPoints / 2; ++i) {
      gap.points[i] = Worse(gap.points[2 * i], gap.points[2 * i + 1]);
    }
    gap.points.resize(kMostPoints / 2);
    series.stride *= 2;
  }
  gap.points.push_back(point);
}

std::vector<Gap> Comparison::Gaps() const {
  std::vector<Gap> gaps;
  for (const auto& [path, series] : series_) {
    if (series.gap.distance > 0) gaps.push_back(series.gap);
  }
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  return gaps;
}

}  // namespace squall
