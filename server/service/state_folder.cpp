#include "server/service/state_folder.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <cctype>
#include <random>
#include <vector>

#include "common/base/os.h"
#include "server/session/database.h"
#include "server/session/session_writer.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kAutomaticSuffix = ".auto.squall";

fs::file_time_type LastWritten(const fs::path& file) {
  std::error_code error;
  return std::max(fs::last_write_time(file, error), fs::last_write_time(LogFileOf(file), error));
}

// The newest first.
std::vector<fs::path> AutomaticSessions() {
  std::vector<std::pair<fs::file_time_type, fs::path>> found;
  std::error_code error;
  for (fs::directory_iterator it(SessionFolder(), error), end; it != end; it.increment(error)) {
    if (it->path().string().ends_with(kAutomaticSuffix)) found.emplace_back(LastWritten(*it), *it);
  }
  std::sort(found.rbegin(), found.rend());
  std::vector<fs::path> files;
  files.reserve(found.size());
  for (auto& [time, file] : found) files.push_back(std::move(file));
  return files;
}

}  // namespace

absl::StatusOr<fs::path> NewSessionFile(std::string_view scene_name) {
  std::error_code error;
  fs::create_directories(SessionFolder(), error);
  if (error) return Unavailable("cannot make {}: {}", SessionFolder().string(), error.message());
  std::string stem = fs::path(scene_name).stem().string().substr(0, 64);
  std::replace_if(
      stem.begin(), stem.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  // The random part keeps apart servers that start in the same second.
  return SessionFolder() / fmt::format("{}-{:%Y%m%d-%H%M%S}-{:06x}{}", stem,
                                       fmt::localtime(std::time(nullptr)),
                                       std::random_device()() & 0xffffff, kAutomaticSuffix);
}

absl::StatusOr<fs::path> LatestSessionFile() {
  const std::vector<fs::path> files = AutomaticSessions();
  if (files.empty())
    return BadInput("there is no session to resume in {}", SessionFolder().string());
  return files.front();
}

void PruneSessions(uint64_t budget_bytes) {
  const std::vector<fs::path> files = AutomaticSessions();
  uint64_t total = 0;
  for (const fs::path& file : files) {
    total += SessionBytes(file);
    if (total > budget_bytes && file != files.front() && !IsBeingRecorded(file))
      RemoveDatabase(file);
  }
}

uint64_t SessionBytes(const fs::path& file) {
  uint64_t total = 0;
  for (const fs::path& part : {file, LogFileOf(file)}) {
    std::error_code error;
    const uint64_t bytes = fs::file_size(part, error);
    if (!error) total += bytes;
  }
  return total;
}

}  // namespace squall
