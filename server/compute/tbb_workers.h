#pragma once

#include <memory>

#include "server/compute/workers.h"

namespace squall {

// Workers on oneTBB, with at most `threads` threads counting the caller's; 0 means one a core.
// Several threads may use them at once.
std::shared_ptr<Workers> MakeTbbWorkers(int threads);

}  // namespace squall
