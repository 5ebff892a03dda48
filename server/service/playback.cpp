#include "server/service/playback.h"

#include <algorithm>

#include "common/scene/path.h"
#include "server/service/sturdy_world.h"

namespace squall {
namespace {

constexpr size_t kCacheBytes = size_t{32} << 20;

// A dragged slider sets one value many times, and only the last counts.
void MergeOverride(const v1::Change& change, v1::Edit& overrides) {
  const absl::StatusOr<Path> path = ParsePath(change.path());
  const auto is_indexed = [](const Path::Step& step) { return step.index.has_value(); };
  if (path.ok() && !path->steps.empty() && !IsGroup(*path->steps.back().field) &&
      std::none_of(path->steps.begin(), path->steps.end(), is_indexed)) {
    auto& changes = *overrides.mutable_changes();
    const auto is_replaced = [&](const v1::Change& earlier) {
      const absl::StatusOr<Path> earlier_path = ParsePath(earlier.path());
      return earlier_path.ok() && path->Contains(*earlier_path);
    };
    changes.erase(std::remove_if(changes.begin(), changes.end(), is_replaced), changes.end());
  }
  *overrides.add_changes() = change;
}

}  // namespace

// A lane as clients see it.
class Playback::LaneStage final : public Stage {
 public:
  LaneStage(std::shared_ptr<Playback> playback, const Lane& lane)
      : playback_(std::move(playback)), feed_(lane.feed) {}
  ~LaneStage() override { Close().IgnoreError(); }

  void Edit(v1::EditRequest request, Reply<v1::EditResponse> reply) override {
    if (!request.what_if()) {
      return reply(absl::FailedPreconditionError(
          "this stage is a playback, and takes edits only as what-if overrides"));
    }
    const auto respond = [](const StageView& view, v1::EditResponse& response) {
      response.set_tick(view.override_tick);
      response.set_revision(view.revision);
    };
    Request<v1::EditResponse>(
        [request = std::move(request)](Playback& playback, Lane& lane) {
          return playback.WhatIf(lane, request);
        },
        respond, std::move(reply));
  }

  void Control(v1::ControlRequest request, Reply<v1::ControlResponse> reply) override {
    const auto respond = [](const StageView& view, v1::ControlResponse& response) {
      *response.mutable_status() = view.status;
    };
    Request<v1::ControlResponse>(
        [request = std::move(request)](Playback& playback, Lane& lane) {
          return playback.Control(lane, request);
        },
        respond, std::move(reply));
  }

  void Inspect(Inspector inspector) override {
    WithLane(
        [inspector = std::move(inspector)](Playback* playback, const absl::StatusOr<Lane*>& lane) {
          if (!lane.ok()) return inspector(nullptr, lane.status());
          const StageView view = playback->View(**lane);
          inspector(&view, absl::OkStatus());
        });
  }

  std::shared_ptr<Feed> feed() const override { return feed_; }
  const std::shared_ptr<Playback>& playback() const { return playback_; }

  absl::Status Close() override {
    feed_->Close();
    return playback_->thread_.Call([this] {
      for (Lane& lane : playback_->lanes_) {
        if (lane.feed != feed_) continue;
        for (const auto& waiter : lane.waiters) waiter(Stopping());
      }
      playback_->lanes_.remove_if([&](const Lane& lane) { return lane.feed == feed_; });
      return absl::OkStatus();
    });
  }

 private:
  // The lane is known by its feed, since it may have closed before the job runs.
  void WithLane(std::function<void(Playback*, const absl::StatusOr<Lane*>&)> use) {
    playback_->thread_.Post([playback = playback_.get(), feed = feed_,
                             use = std::move(use)](const absl::Status& may_run) {
      if (!may_run.ok()) return use(nullptr, may_run);
      for (Lane& lane : playback->lanes_) {
        if (lane.feed == feed) return use(playback, &lane);
      }
      use(nullptr, Stopping());
    });
  }

  // Acts, and answers once the lane has arrived.
  template <typename Response>
  void Request(std::function<absl::Status(Playback&, Lane&)> act,
               void (*respond)(const StageView&, Response&), Reply<Response> reply) {
    WithLane([act = std::move(act), respond, reply = std::move(reply)](
                 Playback* playback, const absl::StatusOr<Lane*>& lane) {
      const absl::Status status = lane.ok() ? act(*playback, **lane) : lane.status();
      if (!status.ok()) return reply(status);
      (*lane)->waiters.emplace_back([respond, reply](const absl::StatusOr<const StageView*>& view) {
        if (!view.ok()) return reply(view.status());
        Response response;
        respond(**view, response);
        reply(std::move(response));
      });
    });
  }

  const std::shared_ptr<Playback> playback_;
  const std::shared_ptr<Feed> feed_;
};

Playback::Playback(std::unique_ptr<Session> session, std::shared_ptr<Archive> archive,
                   AssetStore& assets, std::unique_ptr<Compute> compute)
    : session_(std::move(session)),
      archive_(std::move(archive)),
      assets_(assets),
      compute_(std::move(compute)),
      target_(session_->first_tick()) {
  pacer_.Pause();
  thread_.Start([this] { return Turn(); });
}

Playback::~Playback() { thread_.Stop(); }

std::shared_ptr<Playback> Playback::Of(const Stage& stage) {
  const auto* lane = dynamic_cast<const LaneStage*>(&stage);
  return lane == nullptr ? nullptr : lane->playback();
}

absl::StatusOr<std::shared_ptr<Stage>> Playback::AddStage(const std::string& name) {
  std::shared_ptr<Stage> stage;
  const auto add = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(auto player,
                     Player::Create(*session_, assets_, *compute_, {.cache_bytes = kCacheBytes}));
    RETURN_IF_ERROR(player->Override(OverrideTick(), {}));
    lanes_.push_back({name, std::move(player), std::make_shared<Feed>([this] { thread_.Wake(); })});
    must_jump_ = true;
    stage = std::make_shared<LaneStage>(shared_from_this(), lanes_.back());
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(thread_.Call(add));
  return stage;
}

StageView Playback::View(Lane& lane) {
  const Player& player = *lane.player;
  v1::StageStatus status;
  status.set_stage(lane.name);
  status.set_playback(true);
  status.set_tick(player.tick());
  status.set_first_tick(session_->first_tick());
  status.set_end_tick(session_->end_tick());
  status.set_tick_rate(session_->tick_rate());
  status.set_paused(pacer_.paused());
  status.set_speed(pacer_.speed());
  status.set_backend(std::string(compute_->backend()));
  status.set_device(compute_->device());
  status.set_recording(archive_->file().filename().string());
  status.set_marks(archive_->marks());
  status.set_problem(MessageOf(lane.failure.ok() ? player.override_refusal() : lane.failure));
  if (loop_) *status.mutable_loop() = *loop_;
  for (const Lane& other : lanes_) {
    if (&other != &lane) status.add_in_step_with(other.name);
  }
  status.set_slowed(pacer_.slowed());
  const uint64_t revision =
      lane.feed->RevisionFor(player.restores() + lane.override_changes,
                             player.world().scene_changes() + player.skipped().size());
  return {player.world(),   std::move(status),
          revision,         session_->setup().name(),
          archive_,         meter_,
          OverrideTick(),   &player.override_edit(),
          &player.skipped()};
}

void Playback::Answer(Lane& lane) {
  if (lane.waiters.empty()) return;
  const StageView view = View(lane);
  for (const auto& waiter : std::exchange(lane.waiters, {})) {
    waiter(lane.failure.ok() ? absl::StatusOr<const StageView*>(&view) : lane.failure);
  }
}

void Playback::SetTarget(uint64_t tick) {
  target_ = std::clamp(tick, session_->first_tick(), session_->end_tick());
  must_jump_ = true;
  for (Lane& lane : lanes_) lane.failure = absl::OkStatus();
}

absl::Status Playback::MoveToCpu(const absl::Status& failure) {
  ASSIGN_OR_RETURN(std::unique_ptr<Compute> cpu, FallbackFor(*compute_, failure));
  std::vector<std::unique_ptr<Player>> players;
  for (const Lane& lane : lanes_) {
    ASSIGN_OR_RETURN(players.emplace_back(),
                     Player::Create(*session_, assets_, *cpu, {.cache_bytes = kCacheBytes}));
    RETURN_IF_ERROR(players.back()->Override(OverrideTick(), lane.player->override_edit()));
  }
  auto player = players.begin();
  for (Lane& lane : lanes_) {
    lane.override_changes += lane.player->restores() + 1;
    lane.player = std::move(*player++);
  }
  compute_ = std::move(cpu);
  SetTarget(target_);
  return absl::OkStatus();
}

// Returns whether all have arrived.
bool Playback::CatchUp(SteadyClock::time_point until) {
  const bool jump = std::exchange(must_jump_, false);
  bool arrived = true;
  for (Lane& lane : lanes_) {
    Player& player = *lane.player;
    if (jump && player.tick() != target_) lane.failure = player.JumpToward(target_);
    for (bool first = true;
         lane.failure.ok() && player.tick() < target_ && (first || SteadyClock::now() < until);
         first = false) {
      lane.failure =
          meter_.Time([&](const auto& after_system) { return player.Step(after_system); });
    }
    if (lane.failure.ok() && player.tick() == target_) lane.failure = player.ApplyEdits();
    if (!lane.failure.ok() && MoveToCpu(lane.failure).ok()) return false;
    if (!lane.failure.ok()) pacer_.Pause();
    arrived = arrived && (!lane.failure.ok() || player.tick() == target_);
  }
  return arrived;
}

// Moves the target on if a tick is due.
bool Playback::Advance() {
  if (!pacer_.TakeTick(session_->tick_rate(), meter_)) return false;
  if (loop_ && (target_ >= loop_->last() || target_ < loop_->first())) {
    SetTarget(loop_->first());
  } else if (target_ < session_->end_tick()) {
    ++target_;
  } else {
    pacer_.Pause();
  }
  return true;
}

SteadyClock::time_point Playback::Turn() {
  // A long seek goes in short turns, so that a later one can take over.
  const SteadyClock::time_point until = SteadyClock::now() + std::chrono::milliseconds(15);
  if (!CatchUp(until)) return SteadyClock::now();
  for (Lane& lane : lanes_) Answer(lane);
  while (SteadyClock::now() < until && Advance()) {
    // Once a tick is begun all lanes finish it, or watchers would see none of a slow scene.
    if (!CatchUp(must_jump_ ? until : SteadyClock::time_point::max())) return SteadyClock::now();
  }
  SteadyClock::time_point next = pacer_.next_turn();
  for (Lane& lane : lanes_) next = std::min(next, lane.feed->Publish(View(lane)));
  return next;
}

absl::Status Playback::Override(Lane& lane, v1::Edit overrides) {
  overrides.set_teleport(true);
  ++lane.override_changes;
  SetTarget(target_);
  return lane.player->Override(OverrideTick(), std::move(overrides));
}

absl::Status Playback::WhatIf(Lane& lane, const v1::EditRequest& request) {
  constexpr int kMostOverrides = 10'000;
  if (lane.applied.Has(request.client_id(), request.sequence())) return absl::OkStatus();
  v1::Edit overrides = lane.player->override_edit();
  if (overrides.changes_size() + request.edit().changes_size() > kMostOverrides) {
    return BadInput("a playback has at most {} overrides", kMostOverrides);
  }
  for (const v1::Change& change : request.edit().changes()) MergeOverride(change, overrides);
  RETURN_IF_ERROR(Override(lane, std::move(overrides)));
  lane.applied.Add(request.client_id(), request.sequence());
  // Before the loop there would be nothing to see.
  SetTarget(std::max(target_, OverrideTick()));
  return absl::OkStatus();
}

absl::Status Playback::SetLoop(const v1::TickRange& loop) {
  const bool ends = loop.first() == loop.last();
  const uint64_t first = std::max(loop.first(), session_->first_tick());
  const uint64_t last = std::min(loop.last(), session_->end_tick());
  if (!ends && first >= last) {
    return BadInput("ticks {} to {} are not a range of this session, which has {} to {}",
                    loop.first(), loop.last(), session_->first_tick(), session_->end_tick());
  }
  const std::optional<v1::TickRange> earlier = std::exchange(loop_, std::nullopt);
  if (!ends) {
    loop_.emplace().set_first(first);
    loop_->set_last(last);
  }
  // The overrides move with the loop's first tick, and may not be possible there.
  absl::Status status;
  for (Lane& lane : lanes_) status.Update(Override(lane, lane.player->override_edit()));
  if (!status.ok()) {
    loop_ = earlier;
    for (Lane& lane : lanes_) Override(lane, lane.player->override_edit()).IgnoreError();
    return WithContext("an override cannot apply where that loop starts", status);
  }
  if (!ends && (target_ < first || target_ > last)) SetTarget(first);
  return absl::OkStatus();
}

absl::Status Playback::Control(Lane& lane, const v1::ControlRequest& request) {
  if (request.clear_overrides()) RETURN_IF_ERROR(Override(lane, {}));
  if (request.has_loop()) RETURN_IF_ERROR(SetLoop(request.loop()));
  if (request.has_seek()) {
    for (Lane& overtaken : lanes_) Answer(overtaken);
    SetTarget(request.seek());
  }
  if (request.step() != 0) {
    SetTarget(std::max<int64_t>(static_cast<int64_t>(target_) + request.step(), 0));
  }
  const bool plays = request.has_paused() && !request.paused() && request.step() == 0;
  if (plays && pacer_.paused() && !request.has_seek() && !loop_ &&
      target_ == session_->end_tick()) {
    SetTarget(session_->first_tick());
  }
  pacer_.Apply(request);
  return absl::OkStatus();
}

}  // namespace squall
