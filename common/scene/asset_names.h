// Scenes and edits name prepared data by its hash, in their DERIVED fields.
#pragma once

#include <set>
#include <string>

#include "squall/v1/edit.pb.h"
#include "squall/v1/scene.pb.h"

namespace squall {

std::set<std::string> AssetsNamedBy(const v1::Scene& scene);
std::set<std::string> AssetsNamedBy(const v1::Edit& edit);

}  // namespace squall
