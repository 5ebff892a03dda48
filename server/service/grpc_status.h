#pragma once

#include <grpcpp/support/status.h>

#include "common/base/status.h"
#include "common/base/text.h"

namespace squall {

// Abseil's codes are gRPC's. The message travels in a header, and a large one would fail the call
// with another error.
inline grpc::Status ToGrpc(const absl::Status& status) {
  constexpr size_t kLongest = 2000;
  std::string message = MessageOf(status);
  if (message.size() > kLongest) {
    message.resize(kLongest);
    while (!message.empty() && !IsUtf8(message)) message.pop_back();
    message += "...";
  }
  return {static_cast<grpc::StatusCode>(status.code()), message};
}

}  // namespace squall
