#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "server/session/session.h"
#include "server/session/substitute.h"

namespace squall {

// Plays a session by simulating it again. One thread at a time may use it.
class Player {
 public:
  struct Options {
    // Replace authored values from the start. Recorded edits to their paths are dropped.
    std::vector<v1::Change> settings;
    std::optional<Substitute> substitute;
    // Memory for states near the present tick, which make stepping back and looping quick.
    size_t cache_bytes = 0;
  };

  // Starts at the session's first tick. The session, the store and the back end must outlive it.
  static absl::StatusOr<std::unique_ptr<Player>> Create(Session& session, AssetStore& assets,
                                                        Compute& compute, Options options);

  const World& world() const { return *world_; }
  uint64_t tick() const { return world_->tick(); }

  // Applies the present tick's edits and overrides, if it has not yet. Step does that too.
  absl::Status ApplyEdits();
  // The edits that were applied at the present tick, as they were applied.
  const std::vector<RecordedEdit>& applied() const { return applied_; }

  // It can carry on past the session's end, with no more edits.
  absl::Status Step();
  absl::Status Step(absl::FunctionRef<void(size_t system)> after_system);

  // Leaves the tick's own edits unapplied.
  absl::Status Seek(uint64_t tick);
  // The first half of Seek: goes to the nearest state at or before the tick that needs no steps.
  absl::Status JumpToward(uint64_t tick);

  // Inserts an edit after those recorded at a tick, in place of any earlier override. If it is
  // refused, the earlier one stays. Either way the player may have moved, so seek afterwards.
  absl::Status Override(uint64_t tick, v1::Edit edit);
  const v1::Edit& override_edit() const { return override_; }
  // Why the override did not apply when it was last reached, if it did not.
  const absl::Status& override_refusal() const { return override_refusal_; }

  // How many times the world has been replaced by another.
  uint64_t restores() const { return restores_; }
  std::unique_ptr<World> TakeWorld() && { return std::move(world_); }

  // The recorded edits that settings, a substitute or the override have made impossible so far, by
  // number, each with its reason. It lists a hundred at most.
  const std::map<uint64_t, std::string>& skipped() const { return skipped_; }

 private:
  Player(Session& session, AssetStore& assets, Compute& compute, Options options);
  World::Host host() const { return {assets_, compute_}; }
  const v1::Library& library() const;
  // Whether the state on arriving at a tick is the one that was recorded.
  bool IsAsRecorded(uint64_t tick) const;

  absl::Status PrepareStart();
  absl::Status Rewind();
  absl::Status Restore(const v1::WorldState& state);
  bool RestoreKeyframe(uint64_t tick, uint64_t later_than);
  void Adopt(std::unique_ptr<World> world);
  void Remember();
  absl::Status ReadAhead();
  absl::Status ApplyRecorded(RecordedEdit recorded);
  absl::Status KeepSettings(v1::Edit& edit) const;
  absl::Status BringUpToDate(v1::Edit& edit) const;

  Session& session_;
  AssetStore& assets_;
  Compute& compute_;
  const Options options_;
  // Where it starts: a state, or else a scene at tick 0.
  std::optional<v1::WorldState> start_state_;
  v1::Scene start_scene_;

  std::unique_ptr<World> world_;
  uint64_t restores_ = 0;
  bool edits_applied_ = false;
  std::vector<RecordedEdit> applied_;
  std::deque<RecordedEdit> upcoming_;
  uint64_t read_until_ = 0;  // `upcoming_` has the edits before this tick.

  v1::Edit override_;
  uint64_t override_tick_ = 0;
  absl::Status override_refusal_;
  std::map<uint64_t, std::string> skipped_;
  std::map<uint64_t, std::string> cache_;  // Serialised states by tick.
};

}  // namespace squall
