// Arguments that several subcommands take.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "client/link/connection.h"
#include "server/session/player.h"
#include "tools/command_line.h"

namespace squall {

inline constexpr uint64_t kMostTicks = uint64_t{1} << 40;

absl::StatusOr<v1::Edit> ParseAssignments(const std::vector<std::string>& assignments);

// A tick such as "150", or a time on the scene's clock such as "2.5s".
absl::StatusOr<uint64_t> ParseMoment(const std::string& text, uint32_t tick_rate,
                                     double start_time);
// Likewise, and it must be in the session. Empty text gives `otherwise`.
absl::StatusOr<uint64_t> ParseMoment(const std::string& text, const Session& session,
                                     uint64_t otherwise);

// Warns if it is not sealed.
absl::StatusOr<std::unique_ptr<Session>> OpenSession(const std::string& file);

// The scene for --against: a file, or a folder that has one with the session's scene's name.
absl::StatusOr<Substitute> LoadSubstitute(const std::string& against, const Session& session,
                                          AssetStore& assets);

struct ServerFlags {
  std::string address;
  std::string ca_file;
  std::string stage;

  void Declare(Command& command);
  absl::StatusOr<std::unique_ptr<Connection>> Connect() const;
};

// Of a server's stage.
absl::StatusOr<Clock> ClockOf(Connection& server, const std::string& stage);

// `author`, or else the user's name.
std::string AuthorOr(const std::string& author);

}  // namespace squall
