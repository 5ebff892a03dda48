#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "client/link/asset_cache.h"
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
    std::filesystem::path cache_folder;  // For assets. Empty keeps none.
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
  const v1::Pace& pace() const { return pace_; }
  // Those who watch this stage and have said who they are, apart from us.
  const std::vector<v1::Person>& others() const { return others_; }
  // For a window that draws every `draw_seconds`. If frames come more slowly than that, this glides
  // from the last but one to the last. Otherwise it is shared_frame().
  std::shared_ptr<const v1::Frame> SmoothFrame(double draw_seconds) const;
  size_t missing_assets() const { return fetching_.size(); }
  // Why the last asset that could not be fetched was not. Empty if all were.
  const std::string& asset_problem() const { return asset_problem_; }
  size_t unsent_edits() const { return unsent_edits_; }

  void Subscribe(const v1::Subscription& subscription) { watcher_.Subscribe(subscription); }
  // 0 frames a second is one for each tick. The precision is in millimetres.
  void AskFor(double frames_per_second, double precision);
  // Its id and name are filled in.
  void ShowPresence(v1::Person person);

  // Edits apply in order, and each once, even across a reconnection. On a playback they are what-if
  // overrides. An edit supersedes the one before it if that is still waiting and has the same
  // `gesture`, other than 0; that one's `done` is then never called.
  void Edit(v1::Edit edit, uint64_t gesture = 0, Done done = {});

  // Controls keep their order. Of seeks that wait in a row, only the last is made.
  void Control(v1::ControlRequest request, Done done = {});

 private:
  using Clock = std::chrono::steady_clock;

  void Absorb(Watcher::News news);
  void AbsorbFrame(std::shared_ptr<const v1::Frame> frame);
  absl::StatusOr<v1::EditResponse> SendUntilAnswered(v1::EditRequest request);
  void FetchAssets();
  void FetchHistory();
  void AbsorbHistory(uint64_t from_tick, const v1::GetHistoryResponse& page);
  void FetchStages();

  const Options options_;
  const std::unique_ptr<Connection> connection_;
  AssetStore& assets_;
  const std::string client_id_;
  // Others see this one, and with the first they could make our edits count as repeats.
  const std::string presence_id_;
  const AssetCache cache_;

  bool ready_ = false;
  absl::Status health_;
  v1::StageStatus status_;
  std::shared_ptr<const v1::Frame> frame_ = std::make_shared<v1::Frame>();
  std::shared_ptr<const v1::Frame> earlier_frame_;  // Null if the last does not follow on from it.
  Clock::time_point frame_arrival_;
  double frame_gap_seconds_ = 0;
  SceneMirror mirror_;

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
  Clock::time_point next_stage_list_;
  v1::Pace pace_;
  std::vector<v1::Person> others_;

  // Last, so that their threads end before what they use.
  Watcher watcher_;
  Worker edits_;
  Worker controls_;
  Worker downloads_;
  Worker queries_;
  Worker stage_lists_;
};

}  // namespace squall
