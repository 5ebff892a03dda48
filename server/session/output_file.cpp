#include "server/session/output_file.h"

#include <random>

#include "server/session/database.h"
#include "server/session/session_writer.h"

namespace squall {

absl::Status CheckMayWrite(const std::filesystem::path& file, bool overwrite) {
  std::error_code error;
  if (file.filename().empty() || std::filesystem::is_directory(file, error)) {
    return BadInput("{} is a folder; name a file", file.string());
  }
  if (file.has_parent_path() && !std::filesystem::is_directory(file.parent_path(), error)) {
    return BadInput("there is no folder {}", file.parent_path().string());
  }
  if (!std::filesystem::exists(file, error)) return absl::OkStatus();
  if (!overwrite) return BadInput("{} exists; add --force to replace it", file.string());
  if (!std::filesystem::is_regular_file(file, error)) {
    return BadInput("{} is not an ordinary file", file.string());
  }
  if (IsBeingRecorded(file)) return BadInput("{} is being recorded by a server", file.string());
  return absl::OkStatus();
}

OutputFile::OutputFile(std::filesystem::path file) : file_(std::move(file)) {
  std::random_device random;
  draft_ = file_.parent_path() / fmt::format(".squall-{:08x}{:08x}.part", random(), random());
}

absl::StatusOr<OutputFile> OutputFile::Reserve(const std::filesystem::path& file, bool overwrite) {
  RETURN_IF_ERROR(CheckMayWrite(file, overwrite));
  return OutputFile(file);
}

OutputFile OutputFile::Scratch() {
  std::error_code error;
  return OutputFile(std::filesystem::temp_directory_path(error) / "scratch");
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : file_(std::move(other.file_)), draft_(std::exchange(other.draft_, {})) {}

OutputFile& OutputFile::operator=(OutputFile&& other) noexcept {
  std::swap(file_, other.file_);
  std::swap(draft_, other.draft_);
  return *this;
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) RemoveDatabase(draft_);
}

absl::Status OutputFile::Keep() {
  std::error_code error;
  // An earlier file's log would be played into the new one.
  std::filesystem::remove(file_.string() + "-wal", error);
  std::filesystem::remove(file_.string() + "-shm", error);
  std::filesystem::rename(draft_, file_, error);
  if (error) return Unavailable("cannot write {}: {}", file_.string(), error.message());
  draft_.clear();
  return absl::OkStatus();
}

}  // namespace squall
