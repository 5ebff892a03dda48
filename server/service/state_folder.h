// Where a server records when it is not told where.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "common/base/status.h"

namespace squall {

// A free name in SessionFolder, from the scene's name and the time. Makes the folder.
absl::StatusOr<std::filesystem::path> NewSessionFile(std::string_view scene_name);

// The one that was written last.
absl::StatusOr<std::filesystem::path> LatestSessionFile();

// Removes the oldest sessions there until the rest fit the budget. It spares the latest, any that
// is being recorded, and any that a server did not name.
void PruneSessions(uint64_t budget_bytes);

// With its log.
uint64_t SessionBytes(const std::filesystem::path& file);

}  // namespace squall
