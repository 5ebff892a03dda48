// A model together with its bake.
#pragma once

#include <memory>
#include <vector>

#include "common/assets/asset_store.h"
#include "common/assets/model.h"
#include "common/bend/bake_asset.h"
#include "common/bend/bend.h"

namespace squall {

// What a rig comes to, in the model's own units. It is the same bits on every machine.
struct RigMeasures {
  ModelBounds bounds;
  // From the foot of the trunk to its top: up for a plant, and down for a thing that hangs.
  glm::vec3 foot{0};
  glm::vec3 stem{0};
  // The middle of each zone. There is at least one.
  std::vector<glm::vec3> zones;
  // The longest piece, and the furthest that a vertex lies from the origin of its branch or twig.
  float leaf_reach = 0;
  float limb_reach = 0;
  // The node that carries most of what moves, or -1.
  int carrier = -1;
};

// It never changes, so any thread may read it.
class Rig {
 public:
  // Without a bake, or with one that says it is rigid, a model can still lean as a whole.
  // NotFound if the store lacks an asset that `settings` names.
  static absl::StatusOr<std::shared_ptr<const Rig>> Load(const AssetStore& assets,
                                                         const v1::Model& settings);

  // `bake` is empty, or valid for the model.
  Rig(std::shared_ptr<const v1::ModelAsset> model, v1::BakeAsset bake);

  const v1::ModelAsset& model() const { return *model_; }
  const v1::BakeAsset& bake() const { return bake_; }
  const RigMeasures& measures() const { return measures_; }

  // Reads the vertices of one part. The rig must outlive it.
  class Vertices {
   public:
    size_t size() const { return positions_.size(); }
    kernel::BendVertex operator[](size_t vertex) const;

   private:
    friend class Rig;
    std::span<const glm::vec3> positions_;
    std::array<AttributeView, kWindAttributes.size()> attributes_;
    const RigMeasures* unbaked_ = nullptr;
  };
  Vertices VerticesOf(int part) const;

 private:
  bool is_baked() const {
    return bake_.parts_size() > 0 && bake_.shape() != v1::BakeSettings::RIGID;
  }
  void MeasureBake();

  std::shared_ptr<const v1::ModelAsset> model_;
  v1::BakeAsset bake_;
  RigMeasures measures_;
};

// Which of `zones` a vertex is in.
int ZoneOf(const kernel::BendVertex& vertex, size_t zones);

}  // namespace squall
