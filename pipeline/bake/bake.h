// Works out how a model answers the wind. Any thread may call these, and the same model and
// settings give the same bytes on every machine.
#pragma once

#include <string>

#include "common/base/status.h"
#include "squall/v1/bake.pb.h"

namespace squall {

// The model must be valid. Settings that are unset have their defaults.
absl::StatusOr<v1::BakeAsset> BakeModel(const v1::ModelAsset& model,
                                        const v1::BakeSettings& settings = {});

// The built-in preset that suits a baked model which stands `height` metres tall.
std::string ChoosePreset(const v1::BakeAsset& bake, double height);

// "a tree", "hair" and so on.
std::string DescribeShape(const v1::BakeAsset& bake);

}  // namespace squall
