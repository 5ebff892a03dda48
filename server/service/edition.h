// What a feed has to offer its watchers, and the forms of it that they have asked for so far.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "common/frame/codec.h"
#include "common/scene/path.h"
#include "squall/v1/service.pb.h"

namespace squall {

absl::Status CheckSubscription(const v1::Subscription& subscription);
// The part that the wind answers: slices and samples.
v1::Subscription WindPartOf(v1::Subscription subscription);
// Takes out the probes and instances that the subscription does not ask for.
void KeepOnlyWanted(const v1::Subscription& subscription, v1::Frame& frame);

// One tick, with all that any watcher asked for.
struct Publication {
  v1::StageStatus status;
  // How many changes of subscription it heeds.
  uint64_t wishes = 0;
  v1::Frame frame;
  // Slices and samples, by the serialised WindPartOf a subscription.
  std::map<std::string, v1::Frame> wind_parts;
};

using SceneNews = std::variant<v1::SceneView, v1::ScenePatch>;

// Each form is made once, however many ask for it. It belongs to the feed's thread.
class Edition {
 public:
  void Take(SceneNews news);
  void Take(Publication publication);
  void Take(v1::People people);

  // They rise with each Take of their kind, from 0 before any.
  uint64_t number() const { return number_; }
  uint64_t people_number() const { return people_number_; }

  const v1::StageStatus& status() const { return publication_.status; }
  // How many places the publication lists, in all emitters.
  uint32_t particles() const;
  const v1::People& people() const { return people_; }
  const v1::SceneView& scene() const { return scene_; }
  // Nothing if that revision is too old to patch.
  std::optional<v1::ScenePatch> PatchFrom(uint64_t revision) const;

  // Whether the publication was made after Feed::Resubscribe returned that.
  bool Heeds(uint64_t wish) const { return publication_.wishes >= wish; }
  // These need a subscription that it heeds.
  v1::Frame FrameFor(const v1::Subscription& subscription) const;
  // Adds the frame to the stream's memory.
  const v1::PackedFrame& Pack(const v1::Subscription& subscription, float precision,
                              FrameMemory& memory);

 private:
  struct Packing {
    FrameMemory memory;
    v1::PackedFrame packed;
  };
  struct Rounding {
    std::shared_ptr<const RoundedFrame> frame;
    std::vector<Packing> packings;
  };

  uint64_t number_ = 0;
  Publication publication_;
  std::map<std::pair<std::string, float>, Rounding> roundings_;

  v1::SceneView scene_;
  std::map<Subject, uint64_t> changed_at_;
  uint64_t oldest_revision_ = UINT64_MAX;

  uint64_t people_number_ = 0;
  v1::People people_;
};

}  // namespace squall
