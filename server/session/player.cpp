#include "server/session/player.h"

#include "common/scene/access.h"
#include "common/scene/asset_names.h"

namespace squall {
namespace {

constexpr uint64_t kTicksReadAhead = 120;
constexpr uint64_t kTicksBetweenCached = 30;
constexpr size_t kMostSkippedListed = 100;

bool HasRevisionsOf(const v1::WorldState& state, const World& world) {
  return std::equal(state.systems().begin(), state.systems().end(), world.systems().begin(),
                    world.systems().end(), [](const v1::SystemState& saved, const auto& system) {
                      return saved.name() == system->name() &&
                             saved.revision() == system->revision();
                    });
}

// A game poses all its actors in one edit, and the loss of one must not freeze the rest.
void DropPosesOfTheMissing(const v1::Scene& scene, v1::Edit& edit) {
  const auto is_missing = [&](const v1::ActorPose& pose) {
    return !scene.actors().contains(pose.actor()) &&
           std::ranges::count(edit.changes(), JoinPath("actors", pose.actor()),
                              &v1::Change::path) == 0;
  };
  auto& poses = *edit.mutable_poses();
  poses.erase(std::remove_if(poses.begin(), poses.end(), is_missing), poses.end());
}

}  // namespace

Player::Player(Session& session, AssetStore& assets, Compute& compute, Options options)
    : session_(session), assets_(assets), compute_(compute), options_(std::move(options)) {}

absl::StatusOr<std::unique_ptr<Player>> Player::Create(Session& session, AssetStore& assets,
                                                       Compute& compute, Options options) {
  std::unique_ptr<Player> player(new Player(session, assets, compute, std::move(options)));
  RETURN_IF_ERROR(player->PrepareStart());
  RETURN_IF_ERROR(player->Rewind());
  return player;
}

const v1::Library& Player::library() const {
  return options_.substitute ? options_.substitute->library : session_.setup().library();
}

bool Player::IsAsRecorded(uint64_t tick) const {
  return options_.settings.empty() && !options_.substitute &&
         (override_.changes().empty() || tick <= override_tick_);
}

absl::Status Player::PrepareStart() {
  const v1::SessionSetup& setup = session_.setup();
  const std::optional<Substitute>& substitute = options_.substitute;
  v1::Edit edit;
  if (setup.has_base() && substitute) edit = ChangesSinceRecording(setup, substitute->scene);
  edit.mutable_changes()->Add(options_.settings.begin(), options_.settings.end());
  if (!setup.has_base()) {
    SceneState scene(substitute ? substitute->scene : setup.scene(), library());
    if (!edit.changes().empty()) RETURN_IF_ERROR(scene.Apply(edit).status());
    start_scene_ = scene.authored();
    if (!substitute || scene.effective().tick_rate() == session_.tick_rate())
      return absl::OkStatus();
    return BadInput("it was recorded at {} Hz, and the scene runs at {} Hz", session_.tick_rate(),
                    scene.effective().tick_rate());
  }
  start_state_ = setup.base();
  if (edit.changes().empty()) return absl::OkStatus();
  RETURN_IF_ERROR(session_.LoadAssets(AssetsNamedBy(setup.base().authored()), assets_));
  if (substitute && substitute->prepare)
    RETURN_IF_ERROR(substitute->prepare(setup.base().authored(), edit));
  ASSIGN_OR_RETURN(start_state_,
                   Reauthor(setup.base(), edit, options_.settings, library(), host()));
  return absl::OkStatus();
}

void Player::Adopt(std::unique_ptr<World> world) {
  world_ = std::move(world);
  ++restores_;
  edits_applied_ = false;
  applied_.clear();
  upcoming_.clear();
  read_until_ = world_->tick();
}

absl::Status Player::Rewind() {
  if (start_state_) return Restore(*start_state_);
  RETURN_IF_ERROR(session_.LoadAssets(AssetsNamedBy(start_scene_), assets_));
  ASSIGN_OR_RETURN(std::unique_ptr<World> world, World::Create(start_scene_, library(), host()));
  Adopt(std::move(world));
  return absl::OkStatus();
}

absl::Status Player::Restore(const v1::WorldState& state) {
  RETURN_IF_ERROR(session_.LoadAssets(AssetsNamedBy(state.authored()), assets_));
  ASSIGN_OR_RETURN(std::unique_ptr<World> world, World::Restore(state, library(), host()));
  Adopt(std::move(world));
  return absl::OkStatus();
}

bool Player::RestoreKeyframe(uint64_t tick, uint64_t later_than) {
  if (!IsAsRecorded(tick)) tick = override_tick_;
  if (!IsAsRecorded(tick) || tick <= later_than) return false;
  const std::optional<v1::WorldState> state = session_.ReadKeyframe(tick);
  if (!state || state->tick() <= later_than || !HasRevisionsOf(*state, *world_) ||
      !session_.LoadAssets(AssetsNamedBy(state->authored()), assets_).ok()) {
    return false;
  }
  absl::StatusOr<std::unique_ptr<World>> world = World::Restore(*state, library(), host());
  const absl::StatusOr<const TickRecord*> recorded = session_.ReadTick(state->tick());
  if (!world.ok() || !recorded.ok()) return false;
  for (const SystemHash& restored : ObserveWorld(**world).hashes) {
    if (restored.hash != (*recorded)->HashOf(restored.system)) return false;
  }
  Adopt(*std::move(world));
  return true;
}

absl::Status Player::JumpToward(uint64_t tick) {
  tick = std::max(tick, session_.first_tick());
  const bool can_carry_on = this->tick() < tick || (this->tick() == tick && !edits_applied_);
  const uint64_t reached = can_carry_on ? this->tick() : session_.first_tick();
  const auto after = cache_.upper_bound(tick);
  const uint64_t cached = after == cache_.begin() ? 0 : std::prev(after)->first;
  if (RestoreKeyframe(tick, std::max(reached, cached))) return absl::OkStatus();
  if (cached > reached) {
    v1::WorldState state;
    state.ParseFromString(cache_.at(cached));
    return Restore(state);
  }
  return can_carry_on ? absl::OkStatus() : Rewind();
}

absl::Status Player::Seek(uint64_t tick) {
  RETURN_IF_ERROR(JumpToward(tick));
  while (this->tick() < tick) RETURN_IF_ERROR(Step());
  return absl::OkStatus();
}

void Player::Remember() {
  const bool wanted = tick() % kTicksBetweenCached == 0 || tick() == override_tick_;
  if (options_.cache_bytes == 0 || !wanted || cache_.contains(tick())) return;
  const size_t bytes = (cache_[tick()] = world_->Save().SerializeAsString()).size();
  const size_t room = std::clamp<size_t>(options_.cache_bytes / bytes, 3, 256);
  while (cache_.size() > room) {
    // The farthest goes, but never the one that every what-if starts from.
    auto first = cache_.begin();
    auto last = std::prev(cache_.end());
    if (first->first == override_tick_) ++first;
    if (last->first == override_tick_) --last;
    cache_.erase(first->first + last->first < 2 * tick() ? first : last);
  }
}

absl::Status Player::Override(uint64_t tick, v1::Edit edit) {
  tick = std::max(tick, session_.first_tick());
  const auto replace = [&](uint64_t at, v1::Edit by) {
    // What follows either override is no longer true.
    uint64_t valid_until = by.changes().empty() ? UINT64_MAX : at;
    if (!override_.changes().empty()) valid_until = std::min(valid_until, override_tick_);
    cache_.erase(cache_.upper_bound(valid_until), cache_.end());
    skipped_.clear();
    override_refusal_ = absl::OkStatus();
    override_tick_ = at;
    override_ = std::move(by);
    return this->tick() >= valid_until ? JumpToward(valid_until) : absl::OkStatus();
  };
  const uint64_t earlier_tick = override_tick_;
  v1::Edit earlier = override_;
  RETURN_IF_ERROR(replace(tick, std::move(edit)));
  if (override_.changes().empty()) return absl::OkStatus();
  RETURN_IF_ERROR(Seek(tick));
  RETURN_IF_ERROR(ApplyEdits());
  absl::Status refusal = override_refusal_;
  if (!refusal.ok()) RETURN_IF_ERROR(replace(earlier_tick, std::move(earlier)));
  return refusal;
}

absl::Status Player::ReadAhead() {
  if (tick() < read_until_) return absl::OkStatus();
  read_until_ = tick() + kTicksReadAhead;
  return session_.ReadEdits(
      tick(), std::min(read_until_ - 1, session_.end_tick()),
      [&](RecordedEdit edit) { upcoming_.push_back(std::move(edit)); }, Poses::kRead);
}

absl::Status Player::KeepSettings(v1::Edit& edit) const {
  for (const v1::Change& setting : options_.settings) {
    ASSIGN_OR_RETURN(const Path fixed, ParsePath(setting.path()));
    v1::Edit kept;
    for (const v1::Change& change : edit.changes()) {
      ASSIGN_OR_RETURN(const Path path, ParsePath(change.path()));
      if (fixed.Contains(path)) continue;
      *kept.add_changes() = change;
      // Setting a whole entity would set this part of it too.
      if (path.Contains(fixed) && (change.has_set() || !path.IsEntity())) {
        *kept.add_changes() = setting;
      }
    }
    edit.mutable_changes()->Swap(kept.mutable_changes());
  }
  return absl::OkStatus();
}

// An edit that named a model, or had one baked, would otherwise bring the recorded model back.
absl::Status Player::BringUpToDate(v1::Edit& edit) const {
  const std::optional<Substitute>& substitute = options_.substitute;
  if (!substitute || AssetsNamedBy(edit).empty()) return absl::OkStatus();
  NameTodaysModels(session_.setup().scene(), substitute->scene, edit);
  return substitute->prepare ? substitute->prepare(world_->scene().authored(), edit)
                             : absl::OkStatus();
}

absl::Status Player::ApplyRecorded(RecordedEdit recorded) {
  const auto describe = [&](const absl::Status& refusal) {
    return fmt::format("the edit at tick {} by {} ({}): {}", recorded.tick, recorded.author,
                       DescribeEdit(recorded.edit), MessageOf(refusal));
  };
  for (const v1::Change& change : recorded.edit.changes()) {
    if (const absl::Status known = ParsePath(change.path()).status(); !known.ok()) {
      return BadInput("this Squall does not know {}", describe(known));
    }
  }
  RETURN_IF_ERROR(KeepSettings(recorded.edit));
  if (IsEmpty(recorded.edit)) return absl::OkStatus();
  RETURN_IF_ERROR(session_.LoadAssets(AssetsNamedBy(recorded.edit), assets_));
  if (!IsAsRecorded(tick())) DropPosesOfTheMissing(world_->scene().effective(), recorded.edit);
  absl::Status status = BringUpToDate(recorded.edit);
  if (status.ok()) status = world_->Apply(recorded.edit);
  if (status.ok()) {
    applied_.push_back(std::move(recorded));
    return status;
  }
  if (!absl::IsInvalidArgument(status)) return status;
  if (IsAsRecorded(tick())) return Damaged("cannot apply {}", describe(status));
  if (skipped_.size() < kMostSkippedListed) skipped_[recorded.number] = describe(status);
  return absl::OkStatus();
}

absl::Status Player::ApplyEdits() {
  if (std::exchange(edits_applied_, true)) return absl::OkStatus();
  Remember();
  RETURN_IF_ERROR(ReadAhead());
  for (; !upcoming_.empty() && upcoming_.front().tick == tick(); upcoming_.pop_front()) {
    RETURN_IF_ERROR(ApplyRecorded(std::move(upcoming_.front())));
  }
  if (tick() != override_tick_ || override_.changes().empty()) return absl::OkStatus();
  override_refusal_ = world_->Apply(override_);
  if (override_refusal_.ok())
    applied_.push_back({.tick = tick(), .author = "what-if", .edit = override_});
  return absl::IsInvalidArgument(override_refusal_) ? absl::OkStatus() : override_refusal_;
}

absl::Status Player::Step() {
  return Step([](size_t) {});
}

absl::Status Player::Step(absl::FunctionRef<void(size_t)> after_system) {
  RETURN_IF_ERROR(ApplyEdits());
  edits_applied_ = false;
  applied_.clear();
  return world_->Step(after_system);
}

}  // namespace squall
