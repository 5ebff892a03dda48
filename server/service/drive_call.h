#pragma once

#include <grpcpp/support/server_callback.h>

#include "server/service/stages.h"

namespace squall {

using DriveReactor = grpc::ServerBidiReactor<v1::DriveRequest, v1::DriveResponse>;

// Serves one Drive call, and frees itself.
DriveReactor* StartDriveCall(Stages& stages, Caller caller);

}  // namespace squall
