// New session files made from old ones. Each writes to a file that does not exist yet.
#pragma once

#include <filesystem>
#include <vector>

#include "server/session/player.h"
#include "server/session/recorder.h"

namespace squall {

// Fails unless the world has the hashes that the session has for its tick.
absl::Status CheckAsRecorded(Session& session, const World& world);

// A sealed copy of a session as it is now, even while it is being recorded, with more marks.
absl::Status CopySession(const std::filesystem::path& from, const std::filesystem::path& to,
                         const std::vector<v1::Mark>& added_marks = {});

// Replaces the file whole, so that those who are reading it are not disturbed.
absl::Status AddMarkToFile(const std::filesystem::path& file, const v1::Mark& mark);

struct RerecordOptions {
  uint64_t first_tick = 0;
  uint64_t last_tick = 0;
  // Fails if a hash is not the recorded one, so that a copy cannot hide a change of results.
  bool exact = true;
  // The scene at tick 0, if it is not the session's.
  std::optional<v1::Scene> scene;
  Recorder::Options recorder;
};

// Records what the player plays over a range, with the session's marks in that range.
absl::Status Rerecord(Session& session, Player& player, World::Host host,
                      const std::filesystem::path& to, const RerecordOptions& options);

// The parts of Rerecord, for a caller that has more to do at each tick.
absl::StatusOr<std::unique_ptr<Recorder>> StartRerecording(const Session& session,
                                                           const Player& player, World::Host host,
                                                           const std::filesystem::path& to,
                                                           const RerecordOptions& options);
absl::Status RerecordEdits(Player& player, Recorder& recorder);

struct Recovery {
  std::vector<std::string> damage;  // Empty if there was none.
  uint64_t end_tick = 0;
};

// Saves the part of a session that comes before any damage.
absl::StatusOr<Recovery> RecoverSession(const std::filesystem::path& from,
                                        const std::filesystem::path& to, Compute& compute);

}  // namespace squall
