#pragma once

#include <filesystem>

#include "server/compute/backends.h"
#include "server/session/session.h"

namespace squall {

// Writes the ticks from `first` to `last` as a session of their own.
absl::Status TrimSession(Session& session, uint64_t first, uint64_t last,
                         const std::filesystem::path& to, const BackendOptions& backend);

// Says what a session that has just been written holds.
absl::StatusOr<int> PrintWritten(const std::string& file, bool json);

}  // namespace squall
