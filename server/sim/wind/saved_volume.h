// Packs what Volume::Save gives into its stored form, and back.
#pragma once

#include <absl/status/statusor.h>

#include <cstdint>
#include <span>
#include <vector>

#include "squall/v1/wind_state.pb.h"

namespace squall {

v1::SavedVolume PackVolume(std::span<const int32_t> units);

// `saved` may be damaged. `count` is how many numbers the volume holds.
absl::StatusOr<std::vector<int32_t>> UnpackVolume(const v1::SavedVolume& saved, size_t count);

}  // namespace squall
