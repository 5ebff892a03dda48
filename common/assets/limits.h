// The most that an asset may hold. Whatever reads one checks these before it allocates.
#pragma once

#include <cstddef>

namespace squall {

inline constexpr size_t kMaxAssetBytes = size_t{512} << 20;
inline constexpr size_t kMaxModelTriangles = 5'000'000;
inline constexpr size_t kMaxModelVertices = 3 * kMaxModelTriangles;
inline constexpr size_t kMaxModelParts = 200'000;
inline constexpr size_t kMaxModelNodes = 200'000;
inline constexpr size_t kMaxPartAttributes = 64;
inline constexpr int kMaxImageSide = 16'384;

// Parts, attributes, nodes, channels and so on, all together.
inline constexpr size_t kMaxAssetRecords = 2'000'000;

// Sums and products of a few such coordinates still fit in a float.
inline constexpr float kMaxModelCoordinate = 1e9F;

inline constexpr int kMaxHeightMapSide = 8193;

}  // namespace squall
