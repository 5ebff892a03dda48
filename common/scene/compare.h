#pragma once

#include <string>
#include <vector>

#include "common/scene/value.h"
#include "squall/v1/scene.pb.h"

namespace squall {

struct SceneDifference {
  std::string path;
  Value before;  // Null where that scene has nothing.
  Value after;
};

// The values that differ, in order of path. An entity that only one scene has is one difference,
// and so is a list or a vector.
std::vector<SceneDifference> CompareScenes(const v1::Scene& before, const v1::Scene& after);

}  // namespace squall
