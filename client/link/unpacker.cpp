#include "client/link/unpacker.h"

#include "common/base/status.h"
#include "common/frame/scene_patch.h"

namespace squall {

absl::Status Unpacker::Unpack(v1::Update& update) {
  if (update.has_packed_frame()) {
    ASSIGN_OR_RETURN(RoundedFrame rounded, UnpackFrame(update.packed_frame(), memory_));
    ASSIGN_OR_RETURN(*update.mutable_frame(), ExpandFrame(rounded));
    memory_.Add(std::make_shared<RoundedFrame>(std::move(rounded)));
  }
  if (update.has_scene()) scene_ = update.scene();
  if (update.has_scene_patch()) {
    RETURN_IF_ERROR(ApplyScenePatch(update.scene_patch(), scene_).status());
    *update.mutable_scene() = scene_;
  }
  return absl::OkStatus();
}

}  // namespace squall
