// Bends vertices on the CPU, by the source that the vertex shader uses. Any thread may call it.
#pragma once

#include <glm/vec3.hpp>
#include <map>
#include <string>
#include <vector>

#include "common/assets/asset_store.h"
#include "common/base/status.h"
#include "squall/v1/frame.pb.h"

namespace squall {

inline constexpr size_t kSampledVertices = 256;

// World positions, by name.
struct BentSamples {
  std::map<std::string, std::vector<glm::dvec3>> instances;
  // Those with a model.
  std::map<std::string, std::vector<glm::dvec3>> actors;
};

// Takes `count` vertices of each body, or all if it has no more. They are spread evenly through the
// model's own order, so models with as many vertices are sampled alike, whatever their paint.
// The frame must carry instances, and `scene` must be the effective scene. To sample fewer bodies,
// take instances out of the frame.
absl::StatusOr<BentSamples> SampleBentVertices(const v1::Frame& frame, const v1::Scene& scene,
                                               const AssetStore& assets,
                                               size_t count = kSampledVertices);

}  // namespace squall
