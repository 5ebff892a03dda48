#pragma once

#include <memory>
#include <string>
#include <vector>

#include "server/session/player.h"
#include "server/session/recorder.h"
#include "tools/command_line.h"

namespace squall {

struct SimulationFlags {
  std::string file;
  std::vector<std::string> settings;
  std::string against;
  BackendOptions backend;

  // All but the file, and `against`.
  void Declare(Command& command);
};

// A scene or a session, ready to step.
class Simulation {
 public:
  static absl::StatusOr<std::unique_ptr<Simulation>> OfScene(const SimulationFlags& flags);
  static absl::StatusOr<std::unique_ptr<Simulation>> OfSession(const SimulationFlags& flags);

  const World& world() const { return player_ != nullptr ? player_->world() : *world_; }
  const AssetStore& assets() const { return assets_; }
  const Compute& compute() const { return *compute_; }
  // Null for a scene.
  Session* session() const { return session_.get(); }
  const Player* player() const { return player_.get(); }

  // Records from here on, up to `last_tick`. Finish seals it.
  absl::Status Record(const std::filesystem::path& file, uint64_t last_tick);
  // Applies the present tick's edits, if it is a session's.
  absl::Status ApplyEdits();
  absl::Status Step(absl::FunctionRef<void(size_t system)> after_system);
  // Only forward, and not while recording.
  absl::Status Seek(uint64_t tick);
  absl::Status Finish();

 private:
  Simulation() = default;

  AssetStore assets_;
  std::unique_ptr<Compute> compute_;
  std::unique_ptr<Session> session_;
  std::unique_ptr<Player> player_;
  std::unique_ptr<World> world_;
  SessionOrigin origin_;
  std::unique_ptr<Recorder> recorder_;
  std::optional<uint64_t> edits_recorded_at_;
};

}  // namespace squall
