// A world made from a scene's text, with all that it needs.
#pragma once

#include <memory>

#include "pipeline/prepare/prepare.h"
#include "server/compute/backends.h"
#include "server/session/recorder.h"
#include "tests/support/edits.h"

namespace squall {

class Lab {
 public:
  static inline const BackendOptions kOneThread{.backend = Backend::kCpu, .threads = 1};

  explicit Lab(std::string_view text, const BackendOptions& backend = kOneThread)
      : Lab(Must(LoadSceneText(text, "lab.yaml", Assets())), backend) {}
  explicit Lab(LoadedScene scene, const BackendOptions& backend = kOneThread)
      : compute_(Must(OpenBackend(backend))),
        scene_(std::move(scene)),
        world_(Must(World::Create(scene_.authored, scene_.library, host()))) {}

  // One store for the whole program, since making a model is the slow part of a test.
  static AssetStore& Assets() {
    static AssetStore assets;
    return assets;
  }

  World::Host host() const { return {Assets(), *compute_}; }
  World& world() const { return *world_; }
  const LoadedScene& scene() const { return scene_; }

  void Record(const std::filesystem::path& file, const Recorder::Options& options = {}) {
    recorder_ =
        Must(Recorder::Create(file, {"lab.yaml", scene_.authored}, *world_, host(), options));
  }
  Recorder& recorder() const { return *recorder_; }

  absl::Status Edit(const std::vector<std::string>& assignments, bool teleport = false) {
    v1::Edit edit = EditOf(assignments, teleport);
    RETURN_IF_ERROR(PrepareEdit(world_->scene().authored(), scene_.library, {.is_local = true},
                                Assets(), edit));
    RETURN_IF_ERROR(world_->Apply(edit));
    if (recorder_ != nullptr)
      recorder_->RecordEdit({.tick = world_->tick(), .author = "artist", .edit = edit});
    return absl::OkStatus();
  }

  // Returns the hash that it ends with.
  uint64_t Run(uint64_t ticks) {
    for (uint64_t i = 0; i < ticks; ++i) {
      Must(world_->Step());
      if (recorder_ != nullptr) recorder_->RecordTick(*world_);
    }
    return world_->hash();
  }

  v1::Frame Frame() const {
    v1::Subscription subscription;
    subscription.set_probes(true);
    subscription.set_instances(true);
    subscription.set_cloths(true);
    subscription.set_disintegrations(true);
    subscription.set_emitters(true);
    subscription.set_particles(1 << 20);
    subscription.set_trample(true);
    subscription.set_previous_trample(true);
    subscription.set_cloth_limits(true);
    return world_->Publish(subscription);
  }

 private:
  std::unique_ptr<Compute> compute_;
  LoadedScene scene_;
  std::unique_ptr<World> world_;
  std::unique_ptr<Recorder> recorder_;
};

}  // namespace squall
