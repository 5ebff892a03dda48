#pragma once

#include <absl/functional/function_ref.h>

#include <chrono>
#include <string>

#include "common/base/status.h"

namespace squall {

// Runs `work` in a copy of this process and returns its result, for a library that bad input can
// crash or hang. That gives Aborted. Nothing else that `work` changes is seen here. The copy has no
// other threads, so `work` must take no lock that they use, the allocator's aside.
absl::StatusOr<std::string> RunIsolated(absl::FunctionRef<absl::StatusOr<std::string>()> work,
                                        std::chrono::seconds time_limit);

}  // namespace squall
