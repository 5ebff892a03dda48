#include "server/service/archive.h"

#include <future>

#include "server/session/copy.h"
#include "server/session/output_file.h"
#include "server/session/rows.h"

namespace squall {

absl::Status Archive::AwaitRecorder(absl::FunctionRef<void(Recorder::Done)> request) {
  const auto failing = [&] {
    return absl::ResourceExhaustedError("the session cannot be written: " + recorder_->problem());
  };
  if (!recorder_->problem().empty()) return failing();
  const auto done = std::make_shared<std::promise<absl::Status>>();
  std::future<absl::Status> result = done->get_future();
  request([done](const absl::Status& status) { done->set_value(status); });
  while (result.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
    if (!recorder_->problem().empty()) return failing();
  }
  return result.get();
}

absl::Status Archive::Flush() {
  if (recorder_ == nullptr) return absl::OkStatus();
  return AwaitRecorder([&](Recorder::Done done) { recorder_->WhenDurable(std::move(done)); });
}

absl::Status Archive::AddMark(const v1::Mark& mark) {
  RETURN_IF_ERROR(CheckMark(mark));
  const std::lock_guard lock(mutex_);
  const auto record = [&](Recorder::Done done) { recorder_->RecordMark(mark, std::move(done)); };
  RETURN_IF_ERROR(recorder_ == nullptr ? AddMarkToFile(file_, mark) : AwaitRecorder(record));
  ++marks_;
  return absl::OkStatus();
}

absl::Status Archive::CopyTo(const std::filesystem::path& file) {
  const std::lock_guard lock(mutex_);
  // When the disk is full, a copy of what it holds is the more welcome.
  if (const absl::Status flushed = Flush(); !absl::IsResourceExhausted(flushed))
    RETURN_IF_ERROR(flushed);
  return CopySession(file_, file);
}

absl::StatusOr<std::unique_ptr<Session>> Archive::OpenCopy() {
  // The copy is removed at once, and lives on for as long as it is open.
  const OutputFile copy = OutputFile::Scratch();
  RETURN_IF_ERROR(CopyTo(copy.draft()));
  return Session::Open(copy.draft());
}

absl::Status Archive::Read(absl::FunctionRef<absl::Status(Session&)> read) {
  const std::lock_guard lock(mutex_);
  RETURN_IF_ERROR(Flush());
  ASSIGN_OR_RETURN(const std::unique_ptr<Session> session, Session::Open(file_));
  return read(*session);
}

absl::Status Archive::Seal() {
  const std::lock_guard lock(mutex_);
  if (recorder_ == nullptr) return absl::OkStatus();
  return WithContext("cannot seal " + file_.string(), std::exchange(recorder_, nullptr)->Seal());
}

}  // namespace squall
