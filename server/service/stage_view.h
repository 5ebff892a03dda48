#pragma once

#include <map>
#include <memory>
#include <string>

#include "server/sim/world.h"
#include "squall/v1/service.pb.h"

namespace squall {

class Archive;
class TickMeter;

// A stage at one moment. It refers to the stage's own state, so it lasts only for a call.
struct StageView {
  const World& world;
  v1::StageStatus status;
  uint64_t revision = 0;
  std::string scene_name;
  std::shared_ptr<Archive> archive;  // Null if it is not recorded.
  const TickMeter& meter;
  // A playback's.
  uint64_t override_tick = 0;
  const v1::Edit* overrides = nullptr;
  const std::map<uint64_t, std::string>* skipped = nullptr;

  // All but the scenes and the library.
  v1::SceneView SceneHead() const;
  v1::SceneView Scene() const;
};

}  // namespace squall
