#include "server/session/output_file.h"

#include <mutex>
#include <random>
#include <set>
#include <thread>

#include "server/session/database.h"
#include "server/session/session_writer.h"

namespace squall {
namespace {

std::mutex temporaries_mutex;
std::set<std::filesystem::path> temporaries;

void RemoveTemporary(const std::filesystem::path& path) {
  std::error_code error;
  for (const char* suffix : {"-wal", "-shm", "-journal", ""})
    std::filesystem::remove_all(path.string() + suffix, error);
}

std::filesystem::path BehindLinks(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::is_symlink(file, error)) return file;
  const std::filesystem::path real = std::filesystem::weakly_canonical(file, error);
  return error ? file : real;
}

}  // namespace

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

Temporary::Temporary(std::filesystem::path path) : path_(std::move(path)) {
  const std::lock_guard lock(temporaries_mutex);
  temporaries.insert(path_);
}

Temporary::~Temporary() {
  RemoveTemporary(path_);
  const std::lock_guard lock(temporaries_mutex);
  temporaries.erase(path_);
}

std::unique_ptr<Temporary> Temporary::In(const std::filesystem::path& folder) {
  std::random_device random;
  return std::make_unique<Temporary>(folder /
                                     fmt::format(".squall-{:08x}{:08x}.part", random(), random()));
}

void Temporary::RemoveAll() {
  const std::lock_guard lock(temporaries_mutex);
  for (const std::filesystem::path& path : temporaries) RemoveTemporary(path);
}

absl::StatusOr<std::unique_ptr<Temporary>> LockFile(const std::filesystem::path& file) {
  // Making a folder succeeds for exactly one maker, on every file system.
  const std::filesystem::path lock = BehindLinks(file).string() + ".lock";
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  std::error_code error;
  while (!std::filesystem::create_directory(lock, error)) {
    if (error && error != std::errc::file_exists)
      return Unavailable("cannot write {}: {}", file.string(), error.message());
    if (std::chrono::steady_clock::now() > deadline) {
      return Unavailable("another program is changing {}; if none is, remove {}", file.string(),
                         lock.string());
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return std::make_unique<Temporary>(lock);
}

absl::StatusOr<OutputFile> OutputFile::Reserve(const std::filesystem::path& file, bool overwrite) {
  RETURN_IF_ERROR(CheckMayWrite(file, overwrite));
  return OutputFile(BehindLinks(file));
}

OutputFile OutputFile::Scratch() {
  std::error_code error;
  return OutputFile(std::filesystem::temp_directory_path(error) / "scratch");
}

absl::Status OutputFile::Keep() {
  std::error_code error;
  if (const auto earlier = std::filesystem::status(file_, error); !error) {
    std::filesystem::permissions(draft(), earlier.permissions(), error);
  }
  // An earlier file's log would be played into the new one.
  std::filesystem::remove(file_.string() + "-wal", error);
  std::filesystem::remove(file_.string() + "-shm", error);
  std::filesystem::rename(draft(), file_, error);
  if (error) return Unavailable("cannot write {}: {}", file_.string(), error.message());
  return absl::OkStatus();
}

}  // namespace squall
