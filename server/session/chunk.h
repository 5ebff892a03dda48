// Ticks are stored a few seconds to a row, which keeps an hour's hashes to a few megabytes.
#pragma once

#include <vector>

#include "server/session/records.h"
#include "squall/v1/session.pb.h"

namespace squall {

inline constexpr uint32_t kTicksInChunk = 240;

// `record` is of the tick after the chunk's last. `edits` came before it.
void AppendToChunk(const TickRecord& record, uint64_t edits, v1::Chunk& chunk);

// A record for each tick, with a hash for each of the setup's systems. Checks the chunk's shape.
absl::StatusOr<std::vector<TickRecord>> ExpandChunk(const v1::Chunk& chunk,
                                                    const v1::SessionSetup& setup);

}  // namespace squall
