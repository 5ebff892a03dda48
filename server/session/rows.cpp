#include "server/session/rows.h"

#include <limits>

#include "common/assets/limits.h"
#include "common/base/text.h"
#include "server/session/format.h"

namespace squall {
namespace {

// An edit's poses share one last row, whose value is a compressed Edit with nothing else in it.
constexpr std::string_view kPosesPath = "@poses";
constexpr size_t kMostPoseBytes = size_t{64} << 20;

absl::Status ReadPoses(std::string_view value, v1::Edit& edit) {
  ASSIGN_OR_RETURN(const std::string bytes, Decompress(value, kMostPoseBytes));
  v1::Edit holder;
  if (!holder.ParseFromString(bytes) || holder.poses().empty())
    return Damaged("a game's poses are damaged");
  edit.mutable_poses()->Swap(holder.mutable_poses());
  return absl::OkStatus();
}

// Gathers the rows of one edit, a change to a row.
class EditAssembler {
 public:
  EditAssembler(Poses poses, absl::FunctionRef<void(RecordedEdit)> visit)
      : poses_(poses), visit_(visit) {}

  absl::Status Add(const Row& row) {
    enum Column {
      kTick,
      kNumber,
      kPart,
      kParts,
      kAuthor,
      kPath,
      kValue,
      kTeleport,
      kTransient,
      kClient,
      kSequence,
      kChecksum
    };
    const bool removes = row.IsNull(kValue);
    const uint64_t checksum =
        Checksum({row.Number(kTick), row.Number(kNumber), row.Number(kPart), row.Number(kParts),
                  row.Number(kTeleport), row.Number(kTransient), row.Number(kSequence)},
                 {row.Bytes(kAuthor), row.Bytes(kPath), row.Bytes(kValue), row.Bytes(kClient)});
    const auto parts_so_far = static_cast<uint64_t>(edit_.edit.changes_size());
    const bool follows = row.Number(kPart) == parts_so_far &&
                         (last_number_ == 0 || row.Number(kNumber) == last_number_ + 1);
    if (checksum != row.Number(kChecksum) || !follows || !IsUtf8(row.Bytes(kPath)) ||
        !IsUtf8(row.Bytes(kAuthor))) {
      return Damaged("an edit near tick {} is damaged or missing", row.Number(kTick));
    }
    if (row.Bytes(kPath) != kPosesPath) {
      v1::Change& change = *edit_.edit.add_changes();
      change.set_path(std::string(row.Bytes(kPath)));
      change.set_remove(true);
      if (!removes) {
        ASSIGN_OR_RETURN(*change.mutable_set(), FromJson(row.Bytes(kValue)));
      }
    } else if (poses_ == Poses::kRead) {
      RETURN_IF_ERROR(ReadPoses(row.Bytes(kValue), edit_.edit));
    }
    if (parts_so_far + 1 < row.Number(kParts)) return absl::OkStatus();

    edit_.tick = row.Number(kTick);
    edit_.number = last_number_ = row.Number(kNumber);
    edit_.author = row.Bytes(kAuthor);
    edit_.client = row.Bytes(kClient);
    edit_.sequence = row.Number(kSequence);
    edit_.edit.set_teleport(row.Number(kTeleport) != 0);
    edit_.edit.set_transient(row.Number(kTransient) != 0);
    visit_(std::exchange(edit_, {}));
    return absl::OkStatus();
  }

  absl::Status Finish() const {
    if (edit_.edit.changes().empty()) return absl::OkStatus();
    return Damaged("part of the edit after number {} is missing", last_number_);
  }

 private:
  Poses poses_;
  absl::FunctionRef<void(RecordedEdit)> visit_;
  RecordedEdit edit_;
  uint64_t last_number_ = 0;
};

}  // namespace

absl::Status WriteEdit(Database& database, const RecordedEdit& edit) {
  const uint64_t parts = edit.edit.changes_size() + (edit.edit.poses().empty() ? 0 : 1);
  const uint64_t teleport = edit.edit.teleport() ? 1 : 0;
  const uint64_t transient = edit.edit.transient() ? 1 : 0;
  uint64_t part = 0;
  const auto write = [&](std::string_view path, std::string_view bytes,
                         const Database::Argument& value) {
    const uint64_t checksum =
        Checksum({edit.tick, edit.number, part, parts, teleport, transient, edit.sequence},
                 {edit.author, path, bytes, edit.client});
    return database.Run("REPLACE INTO edits VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        {edit.tick, edit.number, part++, parts, edit.author, path, value, teleport,
                         transient, edit.client, edit.sequence, checksum});
  };
  for (const v1::Change& change : edit.edit.changes()) {
    const std::string json = change.has_set() ? ToJson(change.set()) : "";
    RETURN_IF_ERROR(
        write(change.path(), json, change.has_set() ? Database::Argument(json) : nullptr));
  }
  if (edit.edit.poses().empty()) return absl::OkStatus();
  v1::Edit holder;
  *holder.mutable_poses() = edit.edit.poses();
  const std::string packed = Compress(holder.SerializeAsString());
  return write(kPosesPath, packed, Blob{packed});
}

absl::Status ReadEdits(Database& database, uint64_t first_tick, uint64_t last_tick, Poses poses,
                       absl::FunctionRef<void(RecordedEdit)> visit) {
  constexpr uint64_t kLargest = std::numeric_limits<int64_t>::max();
  EditAssembler assembler(poses, visit);
  RETURN_IF_ERROR(database.Query(
      "SELECT * FROM edits NOT INDEXED WHERE tick BETWEEN ?1 AND ?2 ORDER BY tick, number, part",
      {std::min(first_tick, kLargest), std::min(last_tick, kLargest)},
      [&](const Row& row) { return assembler.Add(row); }));
  return assembler.Finish();
}

absl::Status CheckMark(const v1::Mark& mark) {
  if (mark.ByteSizeLong() > (65 << 10) || mark.note().size() > (64 << 10)) {
    return BadInput("a mark's note has at most 64 KiB");
  }
  if (!IsUtf8(mark.note()) || !IsUtf8(mark.author())) return BadInput("a mark must be UTF-8 text");
  return absl::OkStatus();
}

absl::Status WriteMark(Database& database, const v1::Mark& mark) {
  ASSIGN_OR_RETURN(const uint64_t last, database.QueryNumber("SELECT max(number) FROM marks"));
  const std::string camera = mark.camera().SerializeAsString();
  return database.Run("INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?)",
                      {last + 1, mark.tick(), mark.author(), mark.note(), Blob{camera},
                       Checksum({last + 1, mark.tick()}, {mark.author(), mark.note(), camera})});
}

absl::Status ReadMarks(Database& database, std::vector<v1::Mark>& marks) {
  return database.Query("SELECT * FROM marks ORDER BY number", {}, [&](const Row& row) {
    enum Column { kNumber, kTick, kAuthor, kNote, kCamera, kChecksum };
    v1::Mark mark;
    mark.set_tick(row.Number(kTick));
    mark.set_author(std::string(row.Bytes(kAuthor)));
    mark.set_note(std::string(row.Bytes(kNote)));
    const std::string camera(row.Bytes(kCamera));
    const uint64_t number = marks.size() + 1;
    if (row.Number(kChecksum) !=
            Checksum({number, mark.tick()}, {mark.author(), mark.note(), camera}) ||
        (!camera.empty() && !mark.mutable_camera()->ParseFromString(camera)) ||
        !CheckMark(mark).ok()) {
      return Damaged("its mark number {} is damaged or missing", number);
    }
    marks.push_back(std::move(mark));
    return absl::OkStatus();
  });
}

absl::Status WriteAsset(Database& database, const Asset& asset) {
  ASSIGN_OR_RETURN(const uint64_t present,
                   database.QueryNumber("SELECT 1 FROM assets WHERE hash = ?1", {asset.hash}));
  if (present != 0) return absl::OkStatus();
  return database.Run("INSERT INTO assets VALUES (?, ?)",
                      {asset.hash, Blob{Compress(asset.bytes)}});
}

absl::StatusOr<std::optional<std::string>> ReadAsset(Database& database, const std::string& hash) {
  std::optional<std::string> found;
  const auto read = [&](const Row& row) {
    absl::StatusOr<std::string> bytes = Decompress(row.Bytes(0), kMaxAssetBytes);
    if (!bytes.ok() || HashAsset(*bytes) != hash) return Damaged("its asset {} is damaged", hash);
    found = *std::move(bytes);
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(database.Query("SELECT data FROM assets WHERE hash = ?1", {hash}, read));
  return found;
}

}  // namespace squall
