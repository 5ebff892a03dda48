#pragma once

#include <filesystem>
#include <memory>

#include "server/service/archive.h"

namespace squall {

struct RecordingOptions {
  // Empty records to the user's state folder.
  std::filesystem::path file;
  bool overwrite = false;
  bool off = false;
  // For all the sessions in the state folder.
  uint64_t budget_bytes = uint64_t{1} << 30;
};

// The live stage's sessions, one after another. It belongs to the stage's thread.
class Recording {
 public:
  Recording(RecordingOptions options, const AssetStore& assets)
      : options_(std::move(options)), assets_(assets) {}

  // Starts the next session from the world as it is, and seals the last. If that fails, the last
  // carries on. FILE.squall is followed by FILE-2.squall.
  absl::Status Begin(SessionOrigin origin, const World& world);
  // Carries on in the file of the options, which has this many edits and marks.
  absl::Status Resume(SessionOrigin origin, uint64_t first_tick, uint64_t edits, uint64_t marks);

  // In the state folder, a session that has grown by a quarter of the budget gives way to another.
  void RecordTick(const World& world);
  // With no recorder, `done` is called at once. It may be null.
  void RecordEdit(RecordedEdit edit, Recorder::Done done);
  absl::Status Seal();

  // Null if it is off.
  const std::shared_ptr<Archive>& archive() const { return archive_; }
  std::string problem() const { return recorder_ == nullptr ? "" : recorder_->problem(); }
  uint64_t first_tick() const { return first_tick_; }
  const std::string& scene_name() const { return origin_.name; }

 private:
  absl::StatusOr<std::filesystem::path> NextFile(const std::string& scene_name) const;
  void Adopt(const std::filesystem::path& file, std::unique_ptr<Recorder> recorder, uint64_t marks);

  const RecordingOptions options_;
  const AssetStore& assets_;
  SessionOrigin origin_;
  std::shared_ptr<Recorder> recorder_;
  std::shared_ptr<Archive> archive_;
  uint64_t first_tick_ = 0;
  uint64_t first_bytes_ = 0;
  bool in_state_folder_ = options_.file.empty();
};

}  // namespace squall
