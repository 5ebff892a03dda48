#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "server/service/applied_edits.h"
#include "server/service/pacer.h"
#include "server/service/recording.h"
#include "server/service/stage.h"

namespace squall {

// The world that takes edits, ticks in real time, and is recorded.
class LiveStage final : public Stage {
 public:
  struct Setup {
    AssetStore& assets;  // Must outlive the stage.
    std::unique_ptr<Compute> compute;
    RecordingOptions recording;
    bool paused = false;
  };

  static absl::StatusOr<std::shared_ptr<Stage>> Start(const SessionOrigin& origin,
                                                      const v1::Library& library, Setup setup);
  // Carries on the session in `setup.recording.file` from its last tick.
  static absl::StatusOr<std::shared_ptr<Stage>> Resume(Setup setup);

  ~LiveStage() override;

  void Edit(v1::EditRequest request, Reply<v1::EditResponse> reply) override;
  void Control(v1::ControlRequest request, Reply<v1::ControlResponse> reply) override;
  void Inspect(Inspector inspector) override;
  std::shared_ptr<Feed> feed() const override { return feed_; }
  absl::Status Close() override;

 private:
  explicit LiveStage(Setup setup);
  World::Host host() const { return {assets_, *compute_}; }
  absl::Status RestoreSession(const std::filesystem::path& file);

  // These run on the stage's thread.
  SteadyClock::time_point Turn();
  void Step();
  absl::Status Apply(v1::Edit& edit);
  absl::Status Restart(const v1::Edit& edit);
  std::string Problem() const;
  void AnswerSteppers(const absl::Status& status);
  StageView View();

  AssetStore& assets_;
  const std::unique_ptr<Compute> compute_;
  std::unique_ptr<World> world_;
  uint64_t restarts_ = 0;
  absl::Status failure_;  // Of the world, which then stands still.
  std::string reported_problem_;
  Recording recording_;
  AppliedEdits applied_;
  Pacer pacer_;
  uint64_t steps_left_ = 0;
  std::vector<Reply<v1::ControlResponse>> steppers_;

  WorkThread thread_;
  const std::shared_ptr<Feed> feed_ = std::make_shared<Feed>([this] { thread_.Wake(); });
};

}  // namespace squall
