#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/render/grass_cover.h"
#include "client/render/model_cache.h"
#include "client/render/renderer.h"
#include "common/level/level_assets.h"

namespace squall::render {

// A model that the wind does not move.
struct Prop {
  const SceneModel* model = nullptr;
  Transform placement;
  bool casts_shadow = true;
};

// Keeps the device in step with the terrain and the obstacles.
class Scenery {
 public:
  Scenery(const gpu::Device& device, Bindings& bindings) : device_(device), bindings_(bindings) {}

  absl::Status Update(const Snapshot& snapshot, const ModelCache& models, const GrassCover& grass,
                      const View& view, const Quality& quality);

  // Both are good until the next update. The terrain is null if the ground is flat and bare.
  const std::vector<Prop>& props() const { return props_; }
  const Terrain* terrain() const { return terrain_.get(); }

 private:
  using Cache = std::map<std::string, SceneModel>;

  absl::StatusOr<const SceneModel*> FindOrUpload(Cache& cache, const std::string& key,
                                                 absl::FunctionRef<v1::ModelAsset()> make);
  absl::Status AddTerrain(const GrassCover& grass, const View& view, const Quality& quality);
  const std::shared_ptr<const Terrain>& PlainAround(const glm::dvec3& eye);
  absl::Status AddObstacle(const v1::ObstacleState& obstacle, const ModelCache& models);

  const gpu::Device& device_;
  Bindings& bindings_;
  LevelAssets level_;
  std::shared_ptr<const Terrain> terrain_;
  std::shared_ptr<const Terrain> plain_;
  uint64_t grass_version_ = 0;
  Cache tiles_;
  Cache shapes_;
  std::vector<Prop> props_;
};

}  // namespace squall::render
