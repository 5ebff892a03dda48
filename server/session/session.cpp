#include "server/session/session.h"

#include <algorithm>
#include <fstream>

#include "common/base/files.h"
#include "common/base/text.h"
#include "common/scene/validate.h"
#include "server/session/chunk.h"
#include "server/session/format.h"
#include "server/session/rows.h"

namespace squall {
namespace {

// Over a century at the highest tick rate.
constexpr uint64_t kLatestTick = uint64_t{1} << 40;

absl::StatusOr<std::unique_ptr<Database>> OpenToRead(const std::filesystem::path& file,
                                                     Database::Access access) {
  std::error_code error;
  if (!std::filesystem::exists(file, error)) return BadInput("no such file");
  if (!std::filesystem::is_regular_file(file, error)) return BadInput("it is not a file");
  absl::StatusOr<std::unique_ptr<Database>> opened = Database::Open(file, access);
  const absl::Status readable =
      opened.ok() ? (*opened)->Run("PRAGMA user_version") : opened.status();
  if (absl::IsUnavailable(readable) && std::filesystem::exists(LogFileOf(file), error)) {
    return Unavailable(
        "it is not sealed, and its -wal file cannot be read here ({}); copy both to a folder that "
        "you can write to",
        MessageOf(readable));
  }
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database, std::move(opened));
  // One long transaction, so that a recorder's later commits do not change what we see.
  RETURN_IF_ERROR(database->Run("BEGIN"));
  RETURN_IF_ERROR(CheckFormat(*database));
  return database;
}

}  // namespace

bool IsSessionFile(const std::filesystem::path& file) {
  constexpr std::string_view kMagic = "SQLite format 3";
  if (ExtensionOf(file) == ".squall") return true;
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) return false;
  std::string start(kMagic.size(), '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), kMagic.size());
  return start == kMagic;
}

Session::Session(std::unique_ptr<Database> database) : database_(std::move(database)) {}
Session::~Session() = default;

absl::StatusOr<std::unique_ptr<Session>> Session::Open(const std::filesystem::path& file) {
  auto database = OpenToRead(file, Database::Access::kRead);
  RETURN_IF_ERROR(WithContext(file.string(), database.status()));
  std::unique_ptr<Session> session(new Session(*std::move(database)));
  std::error_code error;
  session->has_log_ = std::filesystem::exists(LogFileOf(file), error);
  absl::Status status = session->ReadSetup();
  if (status.ok()) status = session->ReadMarksInOrder();
  if (status.ok()) status = session->ReadExtent();
  RETURN_IF_ERROR(WithContext(file.string(), status));
  return session;
}

absl::StatusOr<std::unique_ptr<Session>> Session::Salvage(const std::filesystem::path& file,
                                                          std::vector<std::string>& damage) {
  auto database = OpenToRead(file, Database::Access::kSalvage);
  RETURN_IF_ERROR(WithContext(file.string(), database.status()));
  std::unique_ptr<Session> session(new Session(*std::move(database)));
  RETURN_IF_ERROR(WithContext(file.string(), session->ReadSetup()));
  const auto note = [&](const absl::Status& status) {
    const std::string text = MessageOf(status);
    if (!status.ok() && std::find(damage.begin(), damage.end(), text) == damage.end()) {
      damage.push_back(text);
    }
  };
  note(session->ReadMarksInOrder());
  const absl::Status extent = session->ReadExtent();
  note(extent);
  Extent intact;
  const absl::Status walked = session->Walk(extent.ok() ? session->end_tick_ : kLatestTick, intact);
  if (!walked.ok()) {
    // With no known end, the walk stops at a missing chunk whether or not there was one.
    if (extent.ok()) note(walked);
    session->EndAt(intact.end_tick);
    session->edit_count_ = intact.edits;
  }
  RETURN_IF_ERROR(WithContext(file.string(), session->ReadTick(session->first_tick()).status()));
  return session;
}

uint32_t Session::tick_rate() const {
  const v1::Scene& scene = setup_.has_base() ? setup_.base().authored() : setup_.scene();
  return (scene.has_tick_rate() ? scene : setup_.library().defaults()).tick_rate();
}

double Session::start_time() const {
  const v1::Scene& scene = setup_.has_base() ? setup_.base().authored() : setup_.scene();
  return (scene.has_start_time() ? scene : setup_.library().defaults()).start_time();
}

absl::Status Session::ReadSetup() {
  ASSIGN_OR_RETURN(const bool found, ReadMessage(*database_, kSetupTable, 1, setup_));
  if (!found) return Damaged("it has no scene");
  v1::SessionSetup known = setup_;
  known.DiscardUnknownFields();
  if (known.ByteSizeLong() != setup_.ByteSizeLong()) {
    return BadInput("its scene uses fields that this Squall lacks; it was recorded by a newer one");
  }
  RETURN_IF_ERROR(WithContext("its scene", ValidateValues(setup_.scene())));
  RETURN_IF_ERROR(ValidateValues(setup_.library()));
  RETURN_IF_ERROR(WithContext("its base", ValidateValues(setup_.base().authored())));
  if (tick_rate() == 0 || first_tick() > kLatestTick || setup_.systems_size() > 256) {
    return Damaged("its setup is malformed");
  }
  return absl::OkStatus();
}

absl::Status Session::ReadMarksInOrder() {
  absl::Status status = ReadMarks(*database_, marks_);
  std::stable_sort(marks_.begin(), marks_.end(),
                   [](const v1::Mark& a, const v1::Mark& b) { return a.tick() < b.tick(); });
  return status;
}

absl::Status Session::ReadExtent() {
  v1::Chunk last;
  ASSIGN_OR_RETURN(const bool has_ticks, ReadMessage(*database_, kChunkTable, kLatestTick, last));
  if (!has_ticks || last.ticks() == 0 || last.first_tick() < first_tick()) {
    return Damaged("it has no hashes");
  }
  end_tick_ = last.first_tick() + last.ticks() - 1;
  edit_count_ = last.edits();
  RETURN_IF_ERROR(ReadEdits(end_tick_, end_tick_, [&](const RecordedEdit&) { ++edit_count_; }));

  v1::Seal seal;
  ASSIGN_OR_RETURN(sealed_, ReadMessage(*database_, kSealTable, 1, seal));
  if (sealed_ && (seal.end_tick() != end_tick_ || seal.edits() != edit_count_ ||
                  seal.marks() != marks_.size())) {
    return Damaged("it was sealed at tick {} with {} edits and {} marks, and has {}, {} and {}",
                   seal.end_tick(), seal.edits(), seal.marks(), end_tick_, edit_count_,
                   marks_.size());
  }
  ASSIGN_OR_RETURN(const uint64_t seal_rows, database_->QueryNumber("SELECT count(*) FROM seal"));
  if (seal_rows != (sealed_ ? 1 : 0)) return Damaged("its seal is damaged");
  return absl::OkStatus();
}

absl::Status Session::ReadChunkWith(uint64_t tick, v1::Chunk& chunk) {
  ASSIGN_OR_RETURN(const bool found, ReadMessage(*database_, kChunkTable, tick, chunk));
  if (!found || tick < chunk.first_tick() || tick - chunk.first_tick() >= chunk.ticks()) {
    return Damaged("its hashes for tick {} are missing", tick);
  }
  return absl::OkStatus();
}

absl::StatusOr<const TickRecord*> Session::ReadTick(uint64_t tick) {
  if (ticks_.empty() || tick < ticks_.front().tick || tick > ticks_.back().tick) {
    v1::Chunk chunk;
    RETURN_IF_ERROR(ReadChunkWith(tick, chunk));
    ASSIGN_OR_RETURN(ticks_, ExpandChunk(chunk, setup_));
  }
  return &ticks_[tick - ticks_.front().tick];
}

absl::Status Session::ReadEdits(uint64_t first_tick, uint64_t last_tick,
                                absl::FunctionRef<void(RecordedEdit)> visit, Poses poses) {
  if (first_tick >= edits_end_) return absl::OkStatus();
  return squall::ReadEdits(*database_, first_tick, std::min(last_tick, edits_end_ - 1), poses,
                           visit);
}

std::optional<v1::WorldState> Session::ReadKeyframe(uint64_t tick) {
  v1::WorldState state;
  const absl::StatusOr<bool> found =
      ReadMessage(*database_, kKeyframeTable, std::min(tick, end_tick_), state);
  if (!found.ok() || !*found || state.tick() > tick || state.tick() < first_tick()) {
    return std::nullopt;
  }
  return state;
}

absl::Status Session::LoadAssets(const std::set<std::string>& hashes, AssetStore& store) {
  for (const std::string& hash : hashes) {
    if (store.Find(hash) != nullptr) continue;
    ASSIGN_OR_RETURN(std::optional<std::string> bytes, ReadAsset(*database_, hash));
    if (bytes) store.Put(*std::move(bytes));
  }
  return absl::OkStatus();
}

// Each chunk says how many edits came before its last tick, so a lost edit cannot go unnoticed.
absl::Status Session::Walk(uint64_t last_tick, Extent& intact) {
  intact = {first_tick(), 0};
  for (uint64_t tick = first_tick(); tick <= last_tick; tick = intact.end_tick + 1) {
    v1::Chunk chunk;
    RETURN_IF_ERROR(ReadChunkWith(tick, chunk));
    RETURN_IF_ERROR(ExpandChunk(chunk, setup_).status());
    Extent reached{chunk.first_tick() + chunk.ticks() - 1, intact.edits};
    bool in_sequence = true;
    if (reached.end_tick > intact.end_tick) {
      RETURN_IF_ERROR(
          ReadEdits(intact.end_tick, reached.end_tick - 1, [&](const RecordedEdit& edit) {
            in_sequence = ++reached.edits == edit.number && in_sequence;
          }));
    }
    if (!in_sequence || reached.edits != chunk.edits()) {
      return Damaged("an edit between ticks {} and {} is missing", intact.end_tick,
                     reached.end_tick);
    }
    intact = reached;
  }
  return absl::OkStatus();
}

absl::Status Session::CheckWhole() {
  Extent intact;
  RETURN_IF_ERROR(Walk(end_tick_, intact));
  std::vector<std::string> hashes;
  std::vector<uint64_t> keyframes;
  RETURN_IF_ERROR(database_->Query("SELECT hash FROM assets", {}, [&](const Row& row) {
    hashes.emplace_back(row.Bytes(0));
    return IsUtf8(hashes.back()) ? absl::OkStatus() : Damaged("an asset's name is damaged");
  }));
  for (const std::string& hash : hashes) RETURN_IF_ERROR(ReadAsset(*database_, hash).status());
  RETURN_IF_ERROR(database_->Query("SELECT tick FROM keyframes", {}, [&](const Row& row) {
    keyframes.push_back(row.Number(0));
    return absl::OkStatus();
  }));
  for (const uint64_t tick : keyframes) {
    v1::WorldState state;
    RETURN_IF_ERROR(ReadMessage(*database_, kKeyframeTable, tick, state).status());
  }
  return absl::OkStatus();
}

}  // namespace squall
