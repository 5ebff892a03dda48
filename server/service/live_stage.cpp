#include "server/service/live_stage.h"

#include <spdlog/spdlog.h>

#include "common/scene/access.h"
#include "server/session/copy.h"
#include "server/session/player.h"

namespace squall {

LiveStage::LiveStage(Setup setup)
    : assets_(setup.assets),
      compute_(std::move(setup.compute)),
      recording_(std::move(setup.recording), host()) {
  if (setup.paused) pacer_.Pause();
}

LiveStage::~LiveStage() { Close().IgnoreError(); }

absl::StatusOr<std::shared_ptr<Stage>> LiveStage::Start(const SessionOrigin& origin,
                                                        const v1::Library& library, Setup setup) {
  std::shared_ptr<LiveStage> stage(new LiveStage(std::move(setup)));
  ASSIGN_OR_RETURN(stage->world_, World::Create(origin.scene, library, stage->host()));
  RETURN_IF_ERROR(stage->recording_.Begin(origin, *stage->world_));
  stage->thread_.Start([raw = stage.get()] { return raw->Turn(); });
  return stage;
}

absl::StatusOr<std::shared_ptr<Stage>> LiveStage::Resume(Setup setup) {
  const std::filesystem::path file = setup.recording.file;
  if (IsBeingRecorded(file))
    return BadInput("{} is being recorded by another server", file.string());
  std::shared_ptr<LiveStage> stage(new LiveStage(std::move(setup)));
  RETURN_IF_ERROR(stage->RestoreSession(file));
  stage->thread_.Start([raw = stage.get()] { return raw->Turn(); });
  return stage;
}

absl::Status LiveStage::RestoreSession(const std::filesystem::path& file) {
  ASSIGN_OR_RETURN(std::unique_ptr<Session> session, Session::Open(file));
  const auto play_to_end = [&]() -> absl::Status {
    RETURN_IF_ERROR(session->CheckWhole());
    ASSIGN_OR_RETURN(const auto player, Player::Create(*session, assets_, *compute_, {}));
    RETURN_IF_ERROR(player->Seek(session->end_tick()));
    RETURN_IF_ERROR(CheckAsRecorded(*session, player->world()));
    RETURN_IF_ERROR(player->ApplyEdits());
    world_ = std::move(*player).TakeWorld();
    return session->ReadEdits(0, session->end_tick(), [&](const RecordedEdit& edit) {
      applied_.Add(edit.client, edit.sequence);
    });
  };
  RETURN_IF_ERROR(WithContext("cannot resume " + file.string(), play_to_end()));
  SessionOrigin origin{session->setup().name(), session->setup().scene()};
  const uint64_t first_tick = session->first_tick();
  const uint64_t edits = session->edit_count();
  const uint64_t marks = session->marks().size();
  session = nullptr;
  return recording_.Resume(std::move(origin), first_tick, edits, marks);
}

std::string LiveStage::Problem() const {
  if (!failure_.ok()) return "the simulation has failed: " + MessageOf(failure_);
  const std::string problem = recording_.problem();
  return problem.empty() ? "" : "the session cannot be written: " + problem;
}

StageView LiveStage::View() {
  const std::shared_ptr<Archive>& archive = recording_.archive();
  v1::StageStatus status;
  status.set_stage("main");
  status.set_tick(world_->tick());
  status.set_first_tick(recording_.first_tick());
  status.set_end_tick(world_->tick());
  status.set_tick_rate(world_->clock().tick_rate);
  status.set_problem(Problem());
  status.set_paused(pacer_.paused() || !status.problem().empty());
  status.set_speed(pacer_.speed());
  status.set_backend(std::string(compute_->backend()));
  status.set_device(compute_->device());
  if (archive != nullptr) {
    status.set_recording(archive->file().filename().string());
    status.set_marks(archive->marks());
  }
  return {.world = *world_,
          .status = std::move(status),
          .revision = feed_->RevisionFor({restarts_, world_->scene_changes()}),
          .scene_name = recording_.scene_name(),
          .archive = archive};
}

void LiveStage::Step() {
  failure_ = world_->Step();
  if (failure_.ok()) recording_.RecordTick(*world_);
}

SteadyClock::time_point LiveStage::Turn() {
  const std::string problem = Problem();
  if (std::exchange(reported_problem_, problem) != problem) {
    if (problem.empty()) spdlog::info("the session can be written again; carrying on");
    if (!problem.empty()) spdlog::error("{}; the stage is paused and refuses edits", problem);
  }
  // Short turns keep requests and frames flowing while it steps as fast as it can.
  const SteadyClock::time_point end = SteadyClock::now() + std::chrono::milliseconds(10);
  while (problem.empty() && failure_.ok() && SteadyClock::now() < end) {
    if (steps_left_ > 0) {
      --steps_left_;
    } else if (!pacer_.TakeTick(world_->clock().tick_rate)) {
      break;
    }
    Step();
  }
  feed_->Publish(View());
  if (steps_left_ == 0 || !failure_.ok()) AnswerSteppers(failure_);
  if (!problem.empty()) return Pacer::Later();
  return steps_left_ > 0 ? SteadyClock::now() : pacer_.next_turn();
}

void LiveStage::AnswerSteppers(const absl::Status& status) {
  for (const auto& reply : std::exchange(steppers_, {})) {
    v1::ControlResponse response;
    *response.mutable_status() = View().status;
    reply(status.ok() ? absl::StatusOr<v1::ControlResponse>(std::move(response)) : status);
  }
}

absl::Status LiveStage::Restart(const v1::Edit& edit) {
  SceneState scene(world_->scene().authored(), world_->scene().library());
  RETURN_IF_ERROR(scene.Apply(edit).status());
  ASSIGN_OR_RETURN(auto world, World::Create(scene.authored(), scene.library(), host()));
  RETURN_IF_ERROR(recording_.Begin({recording_.scene_name(), scene.authored()}, *world));
  world_ = std::move(world);
  ++restarts_;
  return absl::OkStatus();
}

// Leaves in `edit` what there is to record.
absl::Status LiveStage::Apply(v1::Edit& edit) {
  // A script that sets the seed to what it is does not mean to start again.
  const auto is_idle = [&](const v1::Change& change) {
    const absl::StatusOr<Path> path = ParsePath(change.path());
    if (!path.ok() || !path->Passes(v1::Param::RESTARTS)) return false;
    return FormatValue(change.set()) ==
           FormatValue(GetValue(world_->scene().effective(), *path).value_or(Value()));
  };
  auto& changes = *edit.mutable_changes();
  changes.erase(std::remove_if(changes.begin(), changes.end(), is_idle), changes.end());
  if (Restarts(edit)) return Restart(std::exchange(edit, {}));
  absl::Status status = world_->Apply(edit);
  if (!absl::IsInvalidArgument(status)) failure_ = status;
  return status;
}

void LiveStage::Edit(v1::EditRequest request, Reply<v1::EditResponse> reply) {
  if (request.what_if()) {
    return reply(
        absl::FailedPreconditionError("a what-if needs a playback; open one of this stage"));
  }
  thread_.Post([this, request = std::move(request),
                reply = std::move(reply)](const absl::Status& may_run) {
    if (!may_run.ok()) return reply(may_run);
    if (const std::string problem = Problem(); !problem.empty()) {
      return reply(absl::ResourceExhaustedError(problem));
    }
    // A repeat, or a restart, records nothing, but still waits for the disk.
    RecordedEdit recorded{
        .author = request.author(), .client = request.client_id(), .sequence = request.sequence()};
    if (!applied_.Has(request.client_id(), request.sequence())) {
      recorded.edit = request.edit();
      if (const absl::Status status = Apply(recorded.edit); !status.ok()) return reply(status);
      applied_.Add(request.client_id(), request.sequence());
    }
    recorded.tick = world_->tick();
    v1::EditResponse response;
    response.set_tick(world_->tick());
    response.set_revision(feed_->RevisionFor({restarts_, world_->scene_changes()}));
    recording_.RecordEdit(std::move(recorded), [reply, response](const absl::Status& status) {
      reply(status.ok() ? absl::StatusOr<v1::EditResponse>(response) : status);
    });
  });
}

void LiveStage::Control(v1::ControlRequest request, Reply<v1::ControlResponse> reply) {
  if (request.step() < 0 || request.has_seek() || request.has_loop() || request.clear_overrides()) {
    return reply(absl::FailedPreconditionError(
        "the live stage only goes forward; open a playback of it to seek, loop or step back"));
  }
  thread_.Post([this, request = std::move(request),
                reply = std::move(reply)](const absl::Status& may_run) {
    if (!may_run.ok()) return reply(may_run);
    pacer_.Apply(request);
    // Pausing or playing cuts a long step short.
    steps_left_ = request.step() == 0 && request.has_paused() ? 0 : steps_left_ + request.step();
    steppers_.push_back(reply);
    if (steps_left_ == 0) AnswerSteppers(absl::OkStatus());
  });
}

void LiveStage::Inspect(Inspector inspector) {
  thread_.Post([this, inspector = std::move(inspector)](const absl::Status& may_run) {
    if (!may_run.ok()) return inspector(nullptr, may_run);
    const StageView view = View();
    inspector(&view, may_run);
  });
}

absl::Status LiveStage::Close() {
  thread_.Stop();
  feed_->Close();
  AnswerSteppers(Stopping());
  return recording_.Seal();
}

}  // namespace squall
