#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "client/link/connection.h"
#include "client/link/scene_mirror.h"
#include "client/link/watcher.h"
#include "client/link/worker.h"
#include "common/assets/asset_store.h"

namespace squall {

// A window's hold on one stage: its newest frame, its scene, its assets and its history, and the
// way to change it. It outlasts the loss of the server, and carries on when that is back.
// Use it on one thread. No method waits for the network, and callbacks run inside Poll.
class Link {
 public:
  struct Options {
    std::string stage;  // Empty for the main one.
    std::string author;
    v1::Subscription subscription;
    Waker wake = [] {};
  };
  struct Traffic {
    double round_trip_seconds = 0;
    double bytes_per_second = 0;
  };
  using Done = std::function<void(const absl::Status&)>;

  // The assets that the scene names are fetched into `assets`, which must outlive the link.
  Link(const Connection& connection, AssetStore& assets, Options options);
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  // Edits that the server has not yet taken are dropped: see unsent_edits.
  ~Link();

  // Takes in what has arrived, and returns whether anything had. Only this changes what the
  // accessors return, so call it at least once a second.
  bool Poll();

  // The first frame and scene have come.
  bool ready() const { return ready_; }
  // Fails while the server is lost. NotFound is final: the stage is gone.
  const absl::Status& health() const { return health_; }
  const std::string& stage() const { return options_.stage; }
  const v1::StageStatus& status() const { return status_; }
  const v1::Frame& frame() const { return *frame_; }
  const std::shared_ptr<const v1::Frame>& shared_frame() const { return frame_; }
  const SceneMirror& scene() const { return mirror_; }
  const std::vector<v1::Mark>& marks() const { return marks_; }
  // In order of tick.
  const std::vector<v1::HistoryEdit>& history() const { return history_; }
  // Every stage of the server, a second or two ago.
  const std::vector<v1::StageStatus>& stages() const { return stages_; }
  const Traffic& traffic() const { return traffic_; }
  // Rises whenever the frame, the scene or the assets change.
  uint64_t picture_version() const { return picture_version_; }
  size_t missing_assets() const { return fetching_.size(); }
  // Why the last asset that could not be fetched was not. Empty if all were.
  const std::string& asset_problem() const { return asset_problem_; }
  size_t unsent_edits() const { return unsent_edits_; }

  void Subscribe(const v1::Subscription& subscription) { watcher_.Subscribe(subscription); }

  // Edits apply in order, and each once, even across a reconnection. On a playback they are what-if
  // overrides. An edit supersedes the one before it if that is still waiting and has the same
  // `gesture`, other than 0; that one's `done` is then never called.
  void Edit(v1::Edit edit, uint64_t gesture = 0, Done done = {});

  // Controls keep their order. Of seeks that wait in a row, only the last is made.
  void Control(v1::ControlRequest request, Done done = {});

 private:
  using Clock = std::chrono::steady_clock;

  void Absorb(Watcher::News news);
  absl::StatusOr<v1::EditResponse> SendUntilAnswered(v1::EditRequest request);
  void FetchAssets();
  void FetchHistory();
  void AbsorbHistory(uint64_t from_tick, const v1::GetHistoryResponse& page);
  void Ping();

  const Options options_;
  const std::unique_ptr<Connection> connection_;
  AssetStore& assets_;
  const std::string client_id_;

  bool ready_ = false;
  absl::Status health_;
  v1::StageStatus status_;
  std::shared_ptr<const v1::Frame> frame_ = std::make_shared<v1::Frame>();
  SceneMirror mirror_;
  uint64_t picture_version_ = 0;

  uint64_t last_edit_id_ = 0;
  size_t unsent_edits_ = 0;
  uint64_t last_sequence_ = 0;  // Belongs to the thread of edits_.

  std::set<std::string> fetching_;
  std::string asset_problem_;

  std::vector<v1::Mark> marks_;
  std::vector<v1::HistoryEdit> history_;
  uint64_t history_generation_ = 0;
  bool history_asked_ = false;
  // An edit shows in the scene before it is in the session, so a change is asked about twice.
  int history_rounds_due_ = 0;
  Clock::time_point next_history_;

  std::vector<v1::StageStatus> stages_;
  Traffic traffic_;
  Clock::time_point last_ping_;
  uint64_t bytes_at_last_ping_ = 0;

  // Last, so that their threads end before what they use.
  Watcher watcher_;
  Worker edits_;
  Worker controls_;
  Worker downloads_;
  Worker queries_;
  Worker pings_;
};

}  // namespace squall
