// Compiles kernels at run time.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "common/base/status.h"

namespace squall {

// As the build compiles those in shaders/sim, whose headers it can include. Any thread may call it.
absl::StatusOr<std::vector<uint32_t>> CompileKernel(std::string_view source);

}  // namespace squall
