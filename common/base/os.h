// What the standard library does not cover. A port rewrites os_posix.cpp and nothing else.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"

namespace squall {

enum class Readers { kAsUsual, kOwnerOnly };

// Replaces `file` whole or not at all, even if the power fails.
absl::Status WriteFileAtomically(const std::filesystem::path& file, std::string_view bytes,
                                 Readers readers = Readers::kAsUsual);

// Where the running program is, and so its sibling programs.
std::filesystem::path ProgramFolder();

// Per-user folders, for what can be made again and for what cannot. They may not exist yet.
std::filesystem::path UserCacheFolder();
std::filesystem::path UserStateFolder();
// Where servers record unless told otherwise.
inline std::filesystem::path SessionFolder() { return UserStateFolder() / "sessions"; }

std::string UserName();
std::string HostName();

std::optional<std::string> EnvironmentVariable(const char* name);

// Memory that a process holds in RAM. Zero means this process.
uint64_t ResidentBytes(int process_id = 0);

// Turns Ctrl-C and SIGTERM into a request that WaitForStopRequest reports. Call it before any
// thread starts.
void CatchStopRequests();
bool WaitForStopRequest(std::chrono::milliseconds timeout);

// A running program whose standard output we read. Destroying it stops it, and it is asked to
// stop if the thread that started it ends.
class ChildProcess {
 public:
  struct Options {
    std::filesystem::path folder;          // Its working folder; empty for ours.
    std::vector<std::string> environment;  // NAME=VALUE sets a variable, NAME alone removes one.
    std::filesystem::path error_file;      // Takes its standard error; empty for ours.
  };

  // command[0] is a path, or a name on PATH. No shell is involved.
  static absl::StatusOr<ChildProcess> Start(const std::vector<std::string>& command,
                                            const Options& options);

  ChildProcess(ChildProcess&& other) noexcept;
  ChildProcess& operator=(ChildProcess&& other) noexcept;
  ~ChildProcess();

  // The next line of output, without its end; nothing once the output ends or the time is up.
  std::optional<std::string> ReadLine(std::chrono::milliseconds timeout);
  std::string ReadToEnd();

  // Each returns the exit code, or 128 plus the signal that ended the program.
  int Wait();
  int Stop();  // Asks it to finish, and kills it if it will not.
  int Kill();
  bool HasEnded() { return Reap(false); }

  int id() const { return id_; }

 private:
  ChildProcess(int id, int output) : id_(id), output_(output) {}
  bool ReadMore(int timeout_ms);
  bool Reap(bool block);

  int id_ = -1;
  int output_ = -1;
  std::optional<int> exit_code_;
  std::string unread_;
};

}  // namespace squall
