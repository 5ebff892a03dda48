#include "server/session/session_writer.h"

#include "server/session/format.h"
#include "server/session/rows.h"

namespace squall {
namespace {

constexpr size_t kMostKeyframes = 2048;

// Leaving write-ahead mode needs the file to ourselves, so it doubles as a test for that.
absl::Status StopLogging(Database& database) {
  ASSIGN_OR_RETURN(const std::string mode, database.QueryText("PRAGMA journal_mode = DELETE"));
  return mode == "delete" ? absl::OkStatus() : Unavailable("another program is using it");
}

}  // namespace

SessionWriter::SessionWriter(std::unique_ptr<Database> database) : database_(std::move(database)) {}
SessionWriter::~SessionWriter() = default;

absl::StatusOr<std::unique_ptr<SessionWriter>> SessionWriter::Create(
    const std::filesystem::path& file, const v1::SessionSetup& setup, const SessionBatch& first) {
  ASSIGN_OR_RETURN(auto database, Database::Open(file, Database::Access::kCreate));
  std::unique_ptr<SessionWriter> writer(new SessionWriter(std::move(database)));
  Database& created = *writer->database_;
  // This goes into the file itself, so that even a copy without the log can be opened.
  absl::Status status = created.Transact([&] {
    RETURN_IF_ERROR(CreateTables(created));
    RETURN_IF_ERROR(WriteMessage(created, kSetupTable, 1, setup));
    return writer->Write(first);
  });
  if (status.ok()) status = writer->StartLogging();
  if (status.ok()) return writer;
  writer.reset();
  RemoveDatabase(file);
  return status;
}

absl::StatusOr<std::unique_ptr<SessionWriter>> SessionWriter::Reopen(
    const std::filesystem::path& file) {
  ASSIGN_OR_RETURN(auto database, Database::Open(file, Database::Access::kWrite));
  RETURN_IF_ERROR(CheckFormat(*database));
  ASSIGN_OR_RETURN(const uint64_t foreign,
                   database->QueryNumber("SELECT count(*) FROM sqlite_schema WHERE "
                                         "type = 'index' AND sql IS NOT NULL"));
  if (foreign != 0) return BadInput("it has indexes that Squall did not make; drop them first");
  RETURN_IF_ERROR(StopLogging(*database));
  std::unique_ptr<SessionWriter> writer(new SessionWriter(std::move(database)));
  RETURN_IF_ERROR(writer->StartLogging());
  RETURN_IF_ERROR(writer->database_->Run("DELETE FROM seal"));
  return writer;
}

absl::Status SessionWriter::StartLogging() {
  RETURN_IF_ERROR(database_->Run("PRAGMA journal_mode = WAL"));
  RETURN_IF_ERROR(database_->Run("PRAGMA synchronous = FULL"));
  // The first read makes the log, by which others know that the file is in use.
  return database_->Run("SELECT count(*) FROM seal");
}

absl::Status SessionWriter::Write(const SessionBatch& batch) {
  for (const auto& asset : batch.assets) RETURN_IF_ERROR(WriteAsset(*database_, *asset));
  for (const RecordedEdit& edit : batch.edits) RETURN_IF_ERROR(WriteEdit(*database_, edit));
  for (const v1::Mark& mark : batch.marks) RETURN_IF_ERROR(WriteMark(*database_, mark));
  for (const v1::Chunk& chunk : batch.chunks) {
    RETURN_IF_ERROR(WriteMessage(*database_, kChunkTable, chunk.first_tick(), chunk));
  }
  for (const v1::WorldState& keyframe : batch.keyframes) {
    RETURN_IF_ERROR(WriteMessage(*database_, kKeyframeTable, keyframe.tick(), keyframe));
  }
  return absl::OkStatus();
}

absl::Status SessionWriter::Commit(const SessionBatch& batch, size_t keyframe_bytes) {
  return database_->Transact([&] {
    RETURN_IF_ERROR(Write(batch));
    return batch.keyframes.empty() ? absl::OkStatus() : ThinKeyframes(keyframe_bytes);
  });
}

// Drops the keyframes whose neighbours are closest, which keeps the longest seek short.
absl::Status SessionWriter::ThinKeyframes(size_t budget) {
  struct Keyframe {
    uint64_t tick;
    uint64_t bytes;
  };
  ASSIGN_OR_RETURN(const uint64_t start,
                   database_->QueryNumber("SELECT min(first_tick) FROM chunks"));
  std::vector<Keyframe> kept = {{start, 0}};
  uint64_t total = 0;
  RETURN_IF_ERROR(database_->Query(
      "SELECT tick, length(data) FROM keyframes ORDER BY tick", {}, [&](const Row& row) {
        total += kept.emplace_back(Keyframe{row.Number(0), row.Number(1)}).bytes;
        return absl::OkStatus();
      }));
  while (total > budget || kept.size() > kMostKeyframes) {
    const auto gap = [&](size_t i) { return kept[i + 1].tick - kept[i - 1].tick; };
    size_t dropped = 1;
    for (size_t i = 2; i + 1 < kept.size(); ++i) {
      if (gap(i) < gap(dropped)) dropped = i;
    }
    RETURN_IF_ERROR(database_->Run("DELETE FROM keyframes WHERE tick = ?1", {kept[dropped].tick}));
    total -= kept[dropped].bytes;
    kept.erase(kept.begin() + static_cast<ptrdiff_t>(dropped));
  }
  return absl::OkStatus();
}

absl::Status SessionWriter::Seal() {
  v1::Chunk last;
  RETURN_IF_ERROR(ReadMessage(*database_, kChunkTable, UINT64_MAX, last).status());
  v1::Seal seal;
  seal.set_end_tick(last.first_tick() + last.ticks() - 1);
  ASSIGN_OR_RETURN(
      const uint64_t edits,
      database_->QueryNumber("SELECT number FROM edits ORDER BY tick DESC, number DESC LIMIT 1"));
  ASSIGN_OR_RETURN(const uint64_t marks, database_->QueryNumber("SELECT max(number) FROM marks"));
  seal.set_edits(edits);
  seal.set_marks(marks);
  RETURN_IF_ERROR(WriteMessage(*database_, kSealTable, 1, seal));
  if (StopLogging(*database_).ok()) return absl::OkStatus();
  // A reader keeps the log in being, but all that it holds can still go into the file.
  ASSIGN_OR_RETURN(const uint64_t busy, database_->QueryNumber("PRAGMA wal_checkpoint(TRUNCATE)"));
  return busy == 0 ? absl::OkStatus()
                   : Unavailable("another program is reading it; keep its -wal file beside it");
}

bool IsBeingRecorded(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::exists(LogFileOf(file), error)) return false;
  const auto database = Database::Open(file, Database::Access::kWrite);
  return database.ok() && absl::IsUnavailable(StopLogging(**database));
}

}  // namespace squall
