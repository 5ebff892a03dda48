#include "server/session/chunk.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace squall {
namespace {

void AppendHash(const SystemHash& entry, v1::Chunk& chunk) {
  auto& systems = *chunk.mutable_systems();
  const auto found = std::find_if(systems.begin(), systems.end(), [&](const auto& system) {
    return system.name() == entry.system;
  });
  if (found != systems.end()) return found->add_hashes(entry.hash);
  if (entry.hash == 0) return;
  v1::SystemHashes& added = *systems.Add();
  added.set_name(entry.system);
  added.mutable_hashes()->Resize(static_cast<int>(chunk.ticks()), 0);
  added.add_hashes(entry.hash);
}

void AppendTraces(const std::vector<TraceValue>& traces, v1::Chunk& chunk) {
  std::map<std::string_view, v1::TraceSeries*> by_path;
  for (v1::TraceSeries& series : *chunk.mutable_traces()) by_path[series.path()] = &series;
  for (const TraceValue& trace : traces) {
    v1::TraceSeries*& series = by_path[trace.path];
    if (series == nullptr) {
      series = chunk.add_traces();
      series->set_path(trace.path);
      series->set_unit(std::string(trace.unit));
    }
    series->add_ticks(chunk.ticks());
    for (int axis = 0; axis < 3; ++axis) series->add_values(trace.value[axis]);
  }
}

bool IsWellFormed(const v1::Chunk& chunk) {
  constexpr int kMostSystems = 256;
  const auto hashes_fit = [&](const v1::SystemHashes& system) {
    return static_cast<uint32_t>(system.hashes_size()) == chunk.ticks() &&
           system.name().size() < 64;
  };
  const auto series_fits = [&](const v1::TraceSeries& series) {
    return series.values_size() == 3 * static_cast<int64_t>(series.ticks_size()) &&
           series.path().size() < 1024 &&
           std::all_of(series.ticks().begin(), series.ticks().end(),
                       [&](uint32_t tick) { return tick < chunk.ticks(); });
  };
  return chunk.ticks() > 0 && chunk.ticks() <= kTicksInChunk &&
         chunk.systems_size() <= kMostSystems &&
         std::all_of(chunk.systems().begin(), chunk.systems().end(), hashes_fit) &&
         std::all_of(chunk.traces().begin(), chunk.traces().end(), series_fits);
}

// TraceValue does not own its unit.
std::string_view KnownUnit(std::string_view unit) {
  for (const std::string_view known : {"m", "m/s"}) {
    if (unit == known) return known;
  }
  return "";
}

}  // namespace

void AppendToChunk(const TickRecord& record, uint64_t edits, v1::Chunk& chunk) {
  if (chunk.ticks() == 0) chunk.set_first_tick(record.tick);
  for (const SystemHash& entry : record.hashes) AppendHash(entry, chunk);
  if (!record.traces.empty()) AppendTraces(record.traces, chunk);
  chunk.set_ticks(chunk.ticks() + 1);
  chunk.set_edits(edits);
}

absl::StatusOr<std::vector<TickRecord>> ExpandChunk(const v1::Chunk& chunk,
                                                    const v1::SessionSetup& setup) {
  if (!IsWellFormed(chunk))
    return Damaged("the hashes from tick {} are malformed", chunk.first_tick());
  std::vector<SystemHash> systems;
  const auto column_of = [&](const std::string& name) -> size_t {
    const auto found = std::find_if(systems.begin(), systems.end(),
                                    [&](const SystemHash& entry) { return entry.system == name; });
    if (found != systems.end()) return found - systems.begin();
    systems.push_back({name, 0});
    return systems.size() - 1;
  };
  for (const v1::SystemRevision& system : setup.systems()) column_of(system.name());
  for (const v1::SystemHashes& system : chunk.systems()) column_of(system.name());

  std::vector<TickRecord> records(chunk.ticks(), TickRecord{.hashes = systems});
  for (uint32_t i = 0; i < chunk.ticks(); ++i) records[i].tick = chunk.first_tick() + i;
  for (const v1::SystemHashes& system : chunk.systems()) {
    const size_t column = column_of(system.name());
    for (int i = 0; i < system.hashes_size(); ++i)
      records[i].hashes[column].hash = system.hashes(i);
  }
  for (const v1::TraceSeries& series : chunk.traces()) {
    for (int i = 0; i < series.ticks_size(); ++i) {
      const glm::dvec3 value(series.values(3 * i), series.values(3 * i + 1),
                             series.values(3 * i + 2));
      records[series.ticks(i)].traces.push_back({series.path(), KnownUnit(series.unit()), value});
    }
  }
  return records;
}

}  // namespace squall
