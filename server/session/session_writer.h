#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "common/assets/asset.h"
#include "server/session/records.h"
#include "squall/v1/session.pb.h"

namespace squall {

class Database;

inline constexpr size_t kDefaultKeyframeBytes = size_t{30} << 20;

// What one commit adds to a session.
struct SessionBatch {
  std::vector<std::shared_ptr<const Asset>> assets;
  std::vector<RecordedEdit> edits;
  std::vector<v1::Chunk> chunks;  // Each replaces any with the same first tick.
  std::vector<v1::WorldState> keyframes;
  std::vector<v1::Mark> marks;
};

// A session file's one writing connection. One thread at a time may use it.
class SessionWriter {
 public:
  // Makes a new file, which holds the setup and the first batch or does not exist.
  static absl::StatusOr<std::unique_ptr<SessionWriter>> Create(const std::filesystem::path& file,
                                                               const v1::SessionSetup& setup,
                                                               const SessionBatch& first);
  // Breaks the seal, if there is one. Fails if another program has the file open for recording.
  static absl::StatusOr<std::unique_ptr<SessionWriter>> Reopen(const std::filesystem::path& file);

  SessionWriter(const SessionWriter&) = delete;
  SessionWriter& operator=(const SessionWriter&) = delete;
  ~SessionWriter();

  // All of it is on disk when this returns, or none of it is.
  absl::Status Commit(const SessionBatch& batch, size_t keyframe_bytes = kDefaultKeyframeBytes);

  // Records that nothing is missing, and folds the log into the one file.
  absl::Status Seal();

 private:
  explicit SessionWriter(std::unique_ptr<Database> database);
  absl::Status StartLogging();
  absl::Status Write(const SessionBatch& batch);
  absl::Status ThinKeyframes(size_t budget);

  std::unique_ptr<Database> database_;
};

// Whether a recorder has the file open.
bool IsBeingRecorded(const std::filesystem::path& file);

}  // namespace squall
