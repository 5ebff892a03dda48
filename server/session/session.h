#pragma once

#include <absl/functional/function_ref.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "common/assets/asset_store.h"
#include "server/session/records.h"
#include "squall/v1/session.pb.h"

namespace squall {

class Database;

inline constexpr std::string_view kLacksLog =
    "it was copied from a running server without its -wal file, and may have lost its end; use "
    "`squall capture`, or seal what it has with `squall recover`";

// Whether the file starts as an SQLite database does, or is named as a session.
bool IsSessionFile(const std::filesystem::path& file);

// A session file, for reading. It reads on demand, so memory does not grow with the session's
// length, and checks each row as it does. One thread at a time may use it.
class Session {
 public:
  static absl::StatusOr<std::unique_ptr<Session>> Open(const std::filesystem::path& file);

  // Opens a damaged session as if it ended where the damage starts, with the marks that are intact.
  // `damage` gets what was found.
  static absl::StatusOr<std::unique_ptr<Session>> Salvage(const std::filesystem::path& file,
                                                          std::vector<std::string>& damage);

  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  const v1::SessionSetup& setup() const { return setup_; }
  uint32_t tick_rate() const;
  double start_time() const;
  uint64_t first_tick() const { return setup_.base().tick(); }
  uint64_t end_tick() const { return end_tick_; }
  uint64_t edit_count() const { return edit_count_; }
  // If it is not, its recorder is still at work or was killed, and it may be incomplete.
  bool sealed() const { return sealed_; }
  // It is not sealed, and has no log beside it either, so its later part is probably elsewhere.
  bool lacks_log() const { return !sealed_ && !has_log_; }
  // In order of tick.
  const std::vector<v1::Mark>& marks() const { return marks_; }

  // The result lasts until the next call.
  absl::StatusOr<const TickRecord*> ReadTick(uint64_t tick);

  absl::Status ReadEdits(uint64_t first_tick, uint64_t last_tick,
                         absl::FunctionRef<void(RecordedEdit)> visit, Poses poses = Poses::kSkip);

  // The latest keyframe at or before the tick. They are only a cache, so a damaged one is passed
  // by.
  std::optional<v1::WorldState> ReadKeyframe(uint64_t tick);

  // Those that the store lacks and the session has.
  absl::Status LoadAssets(const std::set<std::string>& hashes, AssetStore& store);

  // Reads every row, and checks that none is missing.
  absl::Status CheckWhole();

  // Reads as if the session ended on arriving at this tick, before its edits.
  void EndAt(uint64_t tick) { end_tick_ = edits_end_ = tick; }

 private:
  struct Extent {
    uint64_t end_tick = 0;
    uint64_t edits = 0;  // Before that tick.
  };

  explicit Session(std::unique_ptr<Database> database);
  absl::Status ReadSetup();
  absl::Status ReadExtent();
  absl::Status ReadMarksInOrder();
  absl::Status ReadChunkWith(uint64_t tick, v1::Chunk& chunk);
  // Checks the hashes and edits up to a tick, and says how far they are intact.
  absl::Status Walk(uint64_t last_tick, Extent& intact);

  std::unique_ptr<Database> database_;
  v1::SessionSetup setup_;
  uint64_t end_tick_ = 0;
  uint64_t edit_count_ = 0;
  bool sealed_ = false;
  bool has_log_ = false;
  // Edits from this tick on are past the damage.
  uint64_t edits_end_ = UINT64_MAX;
  std::vector<v1::Mark> marks_;
  std::vector<TickRecord> ticks_;  // Of one chunk.
};

}  // namespace squall
