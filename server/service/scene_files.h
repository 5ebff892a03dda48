#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include <optional>
#include "common/scene/yaml/reader.h"
#include "server/service/live_stage.h"
#include "server/service/stages.h"

namespace squall {

// Watches the files that the live stage was loaded from, on a thread of its own. When one is saved,
// what has changed in it becomes an edit, so live edits to other values stay.
class SceneFiles {
 public:
  // The stages must outlive it.
  SceneFiles(std::filesystem::path file, LoadedScene loaded, std::shared_ptr<LiveStage> stage,
             Stages& stages);
  ~SceneFiles() { thread_.Stop(); }

 private:
  using Stamps =
      std::map<std::filesystem::path, std::pair<std::filesystem::file_time_type, uintmax_t>>;

  SteadyClock::time_point Look();
  Stamps ReadStamps() const;
  absl::Status Reload();
  v1::Edit EditToward(const v1::Scene& saved, const SceneState& live) const;

  const std::filesystem::path file_;
  const std::shared_ptr<LiveStage> stage_;
  Stages& stages_;
  LoadedScene loaded_;
  Stamps taken_in_;
  Stamps last_seen_;
  std::optional<SteadyClock::time_point> next_try_;  // While the scene cannot be loaded.
  // The live scene's, when the files were last seen as they had been.
  uint64_t change_count_ = 0;
  WorkThread thread_;
};

}  // namespace squall
