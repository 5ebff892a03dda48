#pragma once

#include <grpcpp/grpcpp.h>

#include <atomic>
#include <memory>

#include "server/service/gate.h"
#include "server/service/stages.h"

namespace squall {

// The API's methods. Until `serving` is set, they fail as unavailable. Both must outlive it.
std::unique_ptr<grpc::Service> MakeHandlers(Gate& gate, const std::atomic<Stages*>& serving);

}  // namespace squall
