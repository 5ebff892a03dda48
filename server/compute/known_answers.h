#pragma once

#include "server/compute/compute.h"

namespace squall {

// Runs a few thousand sums on the back end and on the host. Fails with Unavailable if any
// bit differs, since sessions would then not replay there.
absl::Status CheckKnownAnswers(Compute& compute);

}  // namespace squall
