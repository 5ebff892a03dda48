// Who is calling, and whether they may.
#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "common/access/access_folder.h"
#include "server/service/work_thread.h"

namespace squall {

struct Caller {
  // The token's. Empty on a server with no access control.
  std::string name;
  v1::Role role = v1::ADMIN;
  std::string address;
  std::shared_ptr<const std::atomic<bool>> revoked;

  // For streams, which outlast the check that let them in.
  absl::Status CheckStillWelcome() const;
  const std::string& NameOr(const std::string& claimed) const {
    return name.empty() ? claimed : name;
  }
};

// Any thread may call these.
class Gate {
 public:
  // With no folder, everyone is let in.
  explicit Gate(std::optional<AccessFolder> folder) : folder_(std::move(folder)) {}

  absl::StatusOr<Caller> Admit(std::string_view token, v1::Role needed, std::string address);
  // Counts one edit against the limit of the caller's connection.
  absl::Status CountEdit(const Caller& caller);
  // Notices revoked tokens although no call comes. Call it a few times a second.
  void Refresh();

 private:
  struct Pass {
    Grant grant;
    std::shared_ptr<std::atomic<bool>> revoked = std::make_shared<std::atomic<bool>>(false);
  };

  void ReadPasses();

  const std::optional<AccessFolder> folder_;
  std::mutex mutex_;
  std::map<std::string, Pass> passes_;  // By the token's hash.
  // By address: when its edits so far would have been made, at the highest rate allowed.
  std::map<std::string, SteadyClock::time_point> paid_until_;
};

}  // namespace squall
