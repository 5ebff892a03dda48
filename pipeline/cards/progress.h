#pragma once

#include <absl/functional/function_ref.h>

#include "common/base/status.h"

namespace squall::cards {

// Told the share of a stage that is done. A failure ends the stage, which returns it.
using Progress = absl::FunctionRef<absl::Status(double done)>;

}  // namespace squall::cards
