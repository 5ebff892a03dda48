#pragma once

#include <string>
#include <vector>

#include "common/scene/yaml/reader.h"
#include "tests/support/support.h"

namespace squall {

// EditOf({"motors.fan.strength=3", "probes.ear="}).
inline v1::Edit EditOf(const std::vector<std::string>& assignments, bool teleport = false) {
  v1::Edit edit;
  edit.set_teleport(teleport);
  for (const std::string& assignment : assignments)
    *edit.add_changes() = Must(ParseAssignment(assignment));
  return edit;
}

}  // namespace squall
