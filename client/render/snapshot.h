#pragma once

namespace squall {

class AssetStore;

namespace v1 {
class Frame;
class Scene;
}  // namespace v1

namespace render {

// A stage at one tick. It only refers to its parts, and nothing keeps it after the call it is for.
struct Snapshot {
  const v1::Frame& frame;
  // With defaults and presets applied. `models.NAME.asset` names a model's data.
  const v1::Scene& scene;
  // A model whose asset is not here yet is left out.
  const AssetStore& assets;
};

}  // namespace render
}  // namespace squall
