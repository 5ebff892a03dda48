// Works out, on the CPU, what the disintegration passes do in each frame.
#pragma once

#include <bitset>
#include <memory>
#include <optional>

#include "client/render/crumble/bodies.h"
#include "client/render/crumble/gathering.h"
#include "client/render/model_cache.h"
#include "client/render/renderer.h"
#include "common/level/level_assets.h"

namespace squall::render {

struct CrumblePlan {
  // By slot. Empty if no pass has anything to do.
  std::vector<Crumble> crumbles;
  // By slot: the model that holds the pattern's texture, or null.
  std::vector<std::shared_ptr<const v1::ModelAsset>> textures;
  CrumblingBodies bodies;
  std::bitset<kMostCrumbles> marked;  // Those whose pixels may become motes at the next frame.
  MoteStep step{};
  std::vector<glm::vec4> winds;
  std::vector<Mote> gathered;
  // What happens to the motes on the device. If they move, they are drawn too.
  bool clears = false;
  bool emits = false;
  bool moves = false;
};

// It remembers the last frame, since motes are made of the pixels that have gone since then.
class CrumblePlanner {
 public:
  // Frames to draw unseen before this one. After a seek they are its last moments. When a whole
  // model starts to go there is one, since its pixels were not marked.
  std::vector<v1::Frame> FramesToCatchUp(const Snapshot& snapshot);

  // The plan must be recorded. `shaded` is the G-buffer's height in pixels.
  CrumblePlan Plan(const Snapshot& snapshot, const ModelCache& models, const View& view,
                   uint32_t shaded, bool catches_up);

  const glm::dvec3& anchor() const { return anchor_; }
  // Empty if the slot is free.
  const std::string& NameIn(size_t slot) const { return slots_[slot].name; }

 private:
  struct Slot {
    std::string name;
    float reference = 0;
    bool is_new = true;
    bool is_marked = false;
    std::optional<double> emitted_at;
    glm::dvec3 origin{0};  // Of its body.
    glm::dvec3 center{0};
    std::string gathering_key;
    std::unique_ptr<Gathering> gathering;
  };
  struct Seen {
    uint64_t tick = 0;
    double time = 0;
    Camera camera;
    double aspect = 1;
  };
  // One disintegration of the frame that is being planned.
  struct Case {
    const v1::DisintegrationState& state;
    const v1::Disintegration& settings;
    Slot& slot;
    Crumble& crumble;
  };

  double TimeOf(const v1::Frame& frame) const;
  Slot* FindSlot(const std::string& name);
  void AssignSlots(const Snapshot& snapshot);
  void PlanBody(const Snapshot& snapshot, const ModelCache& models, const FrameBody& body,
                const Case& one, bool catches_up, CrumblePlan& plan) const;
  void PlanBirths(const v1::Frame& frame, const Case& one, CrumblePlan& plan) const;
  void PlanStep(const Snapshot& snapshot, const Seen& last, CrumblePlan& plan);

  std::array<Slot, kMostCrumbles> slots_;
  std::optional<Seen> last_;
  bool has_motes_ = false;
  bool has_replayed_ = false;  // For the last frame.
  uint32_t steps_ = 0;         // Since there were none.
  glm::dvec3 anchor_{0};
  LevelAssets level_;
};

}  // namespace squall::render
