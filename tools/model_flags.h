// The arguments by which an asset tool names a model, and tunes it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/bend/rig.h"
#include "tools/command_line.h"

namespace squall {

struct ChosenModel {
  // As its scene resolves it.
  v1::Model settings;
  std::shared_ptr<const Rig> rig;
};

struct ModelFlags {
  std::string file;
  std::string model;
  std::vector<std::string> settings;

  void Declare(Command& command);
  absl::StatusOr<ChosenModel> Load() const;
};

// Fails unless `file`, the value of `flag`, has that extension.
absl::Status CheckExtension(std::string_view flag, const std::string& file,
                            std::string_view extension);

}  // namespace squall
