// Generated models, in metres. A name gives the same vertices and texels on every machine. Any
// thread may call.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"
#include "squall/v1/asset.pb.h"

namespace squall {

absl::StatusOr<v1::ModelAsset> BuiltinModel(std::string_view name);

std::vector<std::string> BuiltinModelNames();

}  // namespace squall
