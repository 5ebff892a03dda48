#pragma once

#include <list>
#include <memory>
#include <string>
#include <vector>

#include "server/service/applied_edits.h"
#include "server/service/pacer.h"
#include "server/service/stage.h"
#include "server/session/player.h"

namespace squall {

// One session with one set of controls, and the stages that play it in step. Each of those has
// overrides of its own. They share a thread, so they are always at the same tick.
class Playback : public std::enable_shared_from_this<Playback> {
 public:
  // It starts paused at the session's first tick. The store must outlive it.
  Playback(std::unique_ptr<Session> session, std::shared_ptr<Archive> archive, AssetStore& assets,
           std::unique_ptr<Compute> compute);
  ~Playback();

  // Blocks. The stage keeps the playback alive.
  absl::StatusOr<std::shared_ptr<Stage>> AddStage(const std::string& name);

  // Null if the stage is not a playback.
  static std::shared_ptr<Playback> Of(const Stage& stage);

 private:
  class LaneStage;
  struct Lane {
    std::string name;
    std::unique_ptr<Player> player;
    std::shared_ptr<Feed> feed;
    AppliedEdits applied;
    uint64_t override_changes = 0;
    absl::Status failure;  // Until the next seek.
    // Those who wait for it to arrive at the target.
    std::vector<std::function<void(const absl::StatusOr<const StageView*>&)>> waiters;
  };

  // These run on the thread.
  SteadyClock::time_point Turn();
  bool CatchUp(SteadyClock::time_point until);
  absl::Status MoveToCpu(const absl::Status& failure);
  bool Advance();
  void SetTarget(uint64_t tick);
  absl::Status Control(Lane& lane, const v1::ControlRequest& request);
  absl::Status SetLoop(const v1::TickRange& loop);
  absl::Status Override(Lane& lane, v1::Edit overrides);
  absl::Status WhatIf(Lane& lane, const v1::EditRequest& request);
  void Answer(Lane& lane);
  StageView View(Lane& lane);
  uint64_t OverrideTick() const { return loop_ ? loop_->first() : session_->first_tick(); }

  const std::unique_ptr<Session> session_;
  const std::shared_ptr<Archive> archive_;
  AssetStore& assets_;
  std::unique_ptr<Compute> compute_;
  TickMeter meter_;
  std::list<Lane> lanes_;
  Pacer pacer_;
  uint64_t target_;
  bool must_jump_ = false;
  std::optional<v1::TickRange> loop_;
  WorkThread thread_;
};

}  // namespace squall
