#pragma once

#include <cstdint>
#include <filesystem>

namespace squall {

// For caches: removes the files that were written longest ago, until the rest fit the budget.
void TrimFolder(const std::filesystem::path& folder, uint64_t budget_bytes);

}  // namespace squall
