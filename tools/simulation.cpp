#include "tools/simulation.h"

#include "common/scene/asset_names.h"
#include "pipeline/prepare/prepare.h"
#include "server/session/copy.h"
#include "tools/arguments.h"

namespace squall {

void SimulationFlags::Declare(Command& command) {
  command.Texts("--set PATH=VALUE", settings, "Replace an authored value; may be repeated");
  command.Backend(backend);
}

absl::StatusOr<std::unique_ptr<Simulation>> Simulation::OfScene(const SimulationFlags& flags) {
  if (IsSessionFile(flags.file))
    return BadInput("{} is a session; play it with `squall replay`", flags.file);
  if (!flags.against.empty())
    return BadInput("--against goes with a session, and {} is not one", flags.file);
  std::unique_ptr<Simulation> simulation(new Simulation);
  ASSIGN_OR_RETURN(const v1::Edit edit, ParseAssignments(flags.settings));
  const std::vector<v1::Change> settings(edit.changes().begin(), edit.changes().end());
  ASSIGN_OR_RETURN(const LoadedScene scene, LoadScene(flags.file, simulation->assets_, settings));
  ASSIGN_OR_RETURN(simulation->compute_, OpenBackend(flags.backend));
  ASSIGN_OR_RETURN(simulation->world_, World::Create(scene.authored, scene.library,
                                                     {simulation->assets_, *simulation->compute_}));
  simulation->origin_ = {std::filesystem::path(flags.file).filename().string(), scene.authored};
  return simulation;
}

absl::StatusOr<std::unique_ptr<Simulation>> Simulation::OfSession(const SimulationFlags& flags) {
  std::unique_ptr<Simulation> simulation(new Simulation);
  AssetStore& assets = simulation->assets_;
  ASSIGN_OR_RETURN(simulation->session_, OpenSession(flags.file));
  Session& session = *simulation->session_;
  const v1::SessionSetup& setup = session.setup();
  Player::Options options;
  if (!flags.against.empty()) {
    ASSIGN_OR_RETURN(options.substitute, LoadSubstitute(flags.against, session, assets));
  }
  simulation->origin_ = {setup.name(),
                         options.substitute ? options.substitute->scene : setup.scene()};

  ASSIGN_OR_RETURN(v1::Edit edit, ParseAssignments(flags.settings));
  const v1::Scene& start = setup.has_base() ? setup.base().authored() : simulation->origin_.scene;
  if (NeedsPreparing(edit)) RETURN_IF_ERROR(session.LoadAssets(AssetsNamedBy(start), assets));
  RETURN_IF_ERROR(PrepareEdit(start,
                              options.substitute ? options.substitute->library : setup.library(),
                              {.is_local = true}, assets, edit));
  options.settings.assign(edit.changes().begin(), edit.changes().end());

  ASSIGN_OR_RETURN(simulation->compute_, OpenBackend(flags.backend));
  auto player = Player::Create(session, assets, *simulation->compute_, std::move(options));
  RETURN_IF_ERROR(WithContext(flags.file, player.status()));
  simulation->player_ = *std::move(player);
  return simulation;
}

absl::Status Simulation::Record(const std::filesystem::path& file, uint64_t last_tick) {
  const World::Host host{assets_, *compute_};
  ASSIGN_OR_RETURN(recorder_,
                   player_ == nullptr
                       ? Recorder::Create(file, origin_, *world_, host, {})
                       : StartRerecording(*session_, *player_, host, file,
                                          {.last_tick = last_tick, .scene = origin_.scene}));
  return absl::OkStatus();
}

absl::Status Simulation::ApplyEdits() {
  if (player_ == nullptr) return absl::OkStatus();
  if (recorder_ == nullptr) return player_->ApplyEdits();
  if (std::exchange(edits_recorded_at_, player_->tick()) == player_->tick())
    return absl::OkStatus();
  return RerecordEdits(*player_, *recorder_);
}

absl::Status Simulation::Step(absl::FunctionRef<void(size_t)> after_system) {
  RETURN_IF_ERROR(ApplyEdits());
  RETURN_IF_ERROR(player_ != nullptr ? player_->Step(after_system) : world_->Step(after_system));
  if (recorder_ == nullptr) return absl::OkStatus();
  recorder_->RecordTick(world());
  const std::string problem = recorder_->problem();
  return problem.empty() ? absl::OkStatus() : Unavailable("cannot record: {}", problem);
}

absl::Status Simulation::Seek(uint64_t tick) {
  if (player_ != nullptr) return player_->Seek(tick);
  while (world_->tick() < tick) RETURN_IF_ERROR(world_->Step());
  return absl::OkStatus();
}

absl::Status Simulation::Finish() {
  RETURN_IF_ERROR(ApplyEdits());
  return recorder_ == nullptr ? absl::OkStatus() : WithContext("cannot record", recorder_->Seal());
}

}  // namespace squall
