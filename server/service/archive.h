#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <mutex>

#include "server/session/recorder.h"

namespace squall {

// A stage's session file, whether it is still being recorded or not. Any thread may call these,
// and they block on the disk.
class Archive {
 public:
  // `recorder` is null for a finished session.
  Archive(std::filesystem::path file, std::shared_ptr<Recorder> recorder, uint64_t marks)
      : file_(std::move(file)), recorder_(std::move(recorder)), marks_(marks) {}

  const std::filesystem::path& file() const { return file_; }
  // This one does not block.
  uint64_t marks() const { return marks_; }

  absl::Status AddMark(const v1::Mark& mark);
  // With all that has been recorded so far.
  absl::Status CopyTo(const std::filesystem::path& file);
  // Opens a copy of its own, which later recording does not change.
  absl::StatusOr<std::unique_ptr<Session>> OpenCopy();
  // For a short look, with no copy.
  absl::Status Read(absl::FunctionRef<absl::Status(Session&)> read);

  // Ends the recording.
  absl::Status Seal();

 private:
  absl::Status AwaitRecorder(absl::FunctionRef<void(Recorder::Done)> request);
  absl::Status Flush();

  const std::filesystem::path file_;
  std::mutex mutex_;
  std::shared_ptr<Recorder> recorder_;
  std::atomic<uint64_t> marks_;
};

}  // namespace squall
