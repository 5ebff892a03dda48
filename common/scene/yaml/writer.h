#pragma once

#include <string>

#include "squall/v1/scene.pb.h"

namespace squall {

// The fields that are set, in the schema's order, with entities in order of name. It reads back as
// the same scene, but for DERIVED fields, which are left out.
std::string WriteSceneYaml(const v1::Scene& scene);

}  // namespace squall
