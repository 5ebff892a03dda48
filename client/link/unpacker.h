#pragma once

#include "absl/status/status.h"
#include "common/frame/codec.h"
#include "squall/v1/service.pb.h"

namespace squall {

// Reads one stream's packed updates, in order.
class Unpacker {
 public:
  // Leaves the update with a plain `frame` and a whole `scene`, where it had them in any form.
  absl::Status Unpack(v1::Update& update);

 private:
  FrameMemory memory_;
  v1::SceneView scene_;
};

}  // namespace squall
