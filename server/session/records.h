// What a session holds, as the rest of the program sees it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "server/sim/system.h"
#include "squall/v1/edit.pb.h"

namespace squall {

class World;

struct RecordedEdit {
  uint64_t number = 0;  // Counts from 1 in each session.
  uint64_t tick = 0;    // It applies to the step that leaves this tick.
  std::string author;
  // What its client called it, so that a retry after a crash applies once.
  std::string client;
  uint64_t sequence = 0;
  v1::Edit edit;
};

// Unpacking a game's poses is most of the cost of reading its edits.
enum class Poses { kRead, kSkip };

inline bool IsEmpty(const v1::Edit& edit) { return edit.changes().empty() && edit.poses().empty(); }

// "motors.fan.strength=30, remove probes.ear".
std::string DescribeEdit(const v1::Edit& edit);

struct SystemHash {
  std::string system;
  uint64_t hash = 0;
};

// A world on arriving at a tick.
struct TickRecord {
  uint64_t tick = 0;
  std::vector<SystemHash> hashes;  // In the order of the systems.
  std::vector<TraceValue> traces;  // Empty on most ticks.

  // 0 for a system that is unused or unknown.
  uint64_t HashOf(std::string_view system) const;
};

// With traces four times a second.
TickRecord ObserveWorld(const World& world);

}  // namespace squall
