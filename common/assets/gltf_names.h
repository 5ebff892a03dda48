// What glTF calls the values of the normal form's enums, in each enum's order.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace squall {

inline constexpr std::array<uint64_t, 6> kGltfComponentTypes = {5126, 5120, 5121, 5122, 5123, 5125};
inline constexpr std::array<uint64_t, 3> kGltfWraps = {10497, 33071, 33648};
inline constexpr std::array<std::string_view, 3> kGltfAlphaModes = {"OPAQUE", "MASK", "BLEND"};
inline constexpr std::array<std::string_view, 3> kGltfProperties = {"translation", "rotation",
                                                                    "scale"};
inline constexpr std::array<std::string_view, 3> kGltfInterpolations = {"LINEAR", "STEP",
                                                                        "CUBICSPLINE"};
// By the number of components, from one.
inline constexpr std::array<std::string_view, 4> kGltfVectorTypes = {"SCALAR", "VEC2", "VEC3",
                                                                     "VEC4"};
inline constexpr uint64_t kGltfNearest = 9728;

// Files with this asset.generator have their skinned vertices in model space already.
inline constexpr std::string_view kGltfGenerator = "Squall";

// glTF is in metres. A model in other units is written below a root node that scales it, and this
// key in that node's extras holds the scale in full precision.
inline constexpr std::string_view kGltfUnitsKey = "squall_metres_per_unit";

}  // namespace squall
