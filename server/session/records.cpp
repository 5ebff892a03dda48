#include "server/session/records.h"

#include <fmt/format.h>

#include "common/scene/scalars.h"
#include "server/sim/world.h"

namespace squall {

std::string DescribeEdit(const v1::Edit& edit) {
  constexpr int kMostShown = 4;
  std::vector<std::string> parts;
  for (const v1::Change& change : edit.changes()) {
    if (parts.size() == kMostShown) {
      parts.push_back(fmt::format("and {} more", edit.changes_size() - kMostShown));
      break;
    }
    parts.push_back(change.has_set() ? change.path() + '=' + DescribeValue(change.set())
                                     : "remove " + change.path());
  }
  if (parts.empty()) return "a game's poses";
  return fmt::format("{}", fmt::join(parts, ", "));
}

uint64_t TickRecord::HashOf(std::string_view system) const {
  for (const SystemHash& entry : hashes) {
    if (entry.system == system) return entry.hash;
  }
  return 0;
}

TickRecord ObserveWorld(const World& world) {
  constexpr uint32_t kTracesPerSecond = 4;
  TickRecord record{.tick = world.tick()};
  record.hashes.reserve(world.systems().size());
  for (size_t i = 0; i < world.systems().size(); ++i) {
    record.hashes.push_back({std::string(world.systems()[i]->name()), world.system_hashes()[i]});
  }
  if (world.tick() % (world.clock().tick_rate / kTracesPerSecond) == 0) {
    record.traces = world.Trace();
  }
  return record;
}

}  // namespace squall
