#pragma once

#include <map>
#include <optional>

#include "client/render/cloth_mesh.h"
#include "client/render/scenery.h"

namespace squall::render {

// One of a frame's cloths, ready to draw.
struct Garment {
  const v1::ClothState* state = nullptr;
  const ClothPattern* pattern = nullptr;
  const SceneModel* model = nullptr;
  BentBody body;
  bool is_mirrored = false;
  Sphere bounds;  // Relative to the eye.
};

// Keeps the device in step with the cloths, and with what is left of the models that they are cut
// from. All that it gives is good until the next update, and while the snapshot lasts.
class Wardrobe {
 public:
  Wardrobe(const gpu::Device& device, Bindings& bindings) : device_(device), bindings_(bindings) {}

  absl::Status Update(const Snapshot& snapshot, const ModelCache& models, const View& view);

  const std::vector<Garment>& garments() const { return garments_; }
  // Poles and the like: what is not cloth of a cloth's own model.
  const std::vector<Prop>& props() const { return props_; }
  // An actor's model less the parts that it wears as cloth, which is null if that leaves nothing.
  // Unset if it wears none.
  std::optional<const SceneModel*> Undressed(const std::string& actor) const;

 private:
  struct Cut {
    // Keeps the pattern's address, which is part of the key, from being used again.
    std::shared_ptr<const ClothPattern> pattern;
    std::shared_ptr<const ClothPattern> rest;
    float reach = 0;
    std::shared_ptr<const GpuModel> whole;  // Likewise.
    SceneModel model;
    bool is_used = false;
  };

  absl::Status AddGarment(const v1::ClothState& state, const v1::Cloth& settings,
                          const std::shared_ptr<const ClothPattern>& pattern,
                          const SceneModel* whole, const View& view);
  absl::StatusOr<const Cut*> CutFor(const v1::Cloth& settings,
                                    const std::shared_ptr<const ClothPattern>& pattern,
                                    const SceneModel* whole, ClothDetail detail);
  // Null if nothing remains.
  absl::StatusOr<const SceneModel*> Remainder(const SceneModel& whole, std::vector<bool> taken);

  const gpu::Device& device_;
  Bindings& bindings_;
  ClothPatterns patterns_;
  std::vector<std::shared_ptr<const ClothPattern>> in_use_;  // Drawn or not.
  std::map<std::string, Cut> cuts_;
  std::vector<Garment> garments_;
  std::vector<Prop> props_;
  std::map<std::string, const SceneModel*> undressed_;
};

}  // namespace squall::render
