#pragma once

#include <grpcpp/support/server_callback.h>

#include <atomic>

#include "server/service/gate.h"
#include "server/service/stages.h"

namespace squall {

using WatchReactor = grpc::ServerBidiReactor<v1::WatchRequest, v1::WatchResponse>;

// Serves one Watch call, and frees itself. `watching` counts the calls under way.
WatchReactor* StartWatchCall(Stages& stages, Caller caller, std::atomic<int>& watching);

}  // namespace squall
