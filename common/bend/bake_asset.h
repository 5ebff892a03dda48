// Bakes as assets (proto/squall/v1/bake.proto). Any thread may call these.
#pragma once

#include <array>
#include <string_view>

#include "common/assets/asset.h"
#include "common/assets/attributes.h"
#include "common/base/status.h"
#include "squall/v1/bake.pb.h"

namespace squall {

// Each has four floats to a vertex. shaders/render/bend/bend.glsl says what they hold.
inline constexpr std::string_view kWindPivot = "_WIND_PIVOT";
inline constexpr std::string_view kWindPiece = "_WIND_PIECE";
inline constexpr std::string_view kWindTrunk = "_WIND_TRUNK";
inline constexpr std::string_view kWindBranch = "_WIND_BRANCH";
inline constexpr std::string_view kWindBranchAxis = "_WIND_BRANCH_AXIS";
inline constexpr std::string_view kWindTwig = "_WIND_TWIG";
inline constexpr std::string_view kWindTwigAxis = "_WIND_TWIG_AXIS";
inline constexpr std::string_view kWindColor = "_WIND_COLOR";
inline constexpr std::array kWindAttributes = {kWindPivot,    kWindPiece,      kWindTrunk,
                                               kWindBranch,   kWindBranchAxis, kWindTwig,
                                               kWindTwigAxis, kWindColor};

// A model's branches are grouped into at most this many zones, each of which can feel its own wind.
inline constexpr int kMostZones = 12;

Asset EncodeBake(const v1::BakeAsset& bake);

// Takes bytes from anyone. What it returns has passed ValidateBake.
absl::StatusOr<v1::BakeAsset> DecodeBake(std::string_view bytes, const v1::ModelAsset& model);

// A valid bake fits the model's parts and vertices, and all its numbers are finite.
absl::Status ValidateBake(const v1::BakeAsset& bake, const v1::ModelAsset& model);

// Empty if the part has none of that name.
AttributeView WindAttribute(const v1::BakeAsset::Part& part, std::string_view name);

}  // namespace squall
