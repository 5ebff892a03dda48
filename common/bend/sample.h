// Bends vertices on the CPU, by the source that the vertex shader uses.
#pragma once

#include <glm/vec3.hpp>
#include <map>
#include <string>
#include <vector>

#include "common/assets/asset_store.h"
#include "common/base/status.h"
#include "common/bend/bend_instance.h"
#include "squall/v1/frame.pb.h"

namespace squall {

inline constexpr size_t kSampledVertices = 256;

// World positions, by name.
struct BentSamples {
  std::map<std::string, std::vector<glm::dvec3>> instances;
  // Those with a model.
  std::map<std::string, std::vector<glm::dvec3>> actors;
};

// Takes the same few vertices of each body, frame after frame. They are spread evenly through the
// model's own order, so models with as many vertices are sampled alike, whatever their paint.
class BentSampler {
 public:
  // It takes `count` vertices of a model, or all if that has no more.
  explicit BentSampler(const AssetStore& assets, size_t count = kSampledVertices)
      : assets_(assets), count_(count) {}

  // The frame must carry instances, and `scene` must be the effective scene.
  absl::StatusOr<BentSamples> Sample(const v1::Frame& frame, const v1::Scene& scene);

 private:
  struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
    kernel::BendVertex bend;
    Influence influence;
  };
  struct Model {
    std::string source;
    RiggedModel rigged;
    std::vector<Vertex> vertices;
  };

  std::vector<Vertex> ChooseFrom(const RiggedModel& rigged) const;

  const AssetStore& assets_;
  size_t count_;
  std::map<std::string, Model> models_;
};

}  // namespace squall
