#pragma once

#include <filesystem>
#include <vector>

#include "server/compute/backends.h"
#include "tools/findings.h"

namespace squall {

// Writes FOLDER/index.html. Each case that is not exact gets plots, pictures of before and after
// (where there is a Vulkan device), and the commands that show the fault.
absl::Status WriteReport(const std::filesystem::path& folder, const std::vector<Case>& cases,
                         const BackendOptions& backend);

}  // namespace squall
