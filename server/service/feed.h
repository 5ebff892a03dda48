#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "server/service/work_thread.h"
#include "server/sim/world.h"
#include "squall/v1/service.pb.h"

namespace squall {

class Archive;

// A stage at one moment. It refers to the stage's own state, so it lasts only for a call.
struct StageView {
  const World& world;
  v1::StageStatus status;
  uint64_t revision = 0;
  std::string scene_name;
  std::shared_ptr<Archive> archive;  // Null if it is not recorded.
  // A playback's.
  uint64_t override_tick = 0;
  const v1::Edit* overrides = nullptr;
  const std::map<uint64_t, std::string>* skipped = nullptr;

  v1::SceneView Scene() const;
};

absl::Status CheckSubscription(const v1::Subscription& subscription);

// One tick, with all that any watcher asked for.
struct Publication {
  v1::StageStatus status;
  v1::Subscription subscription;
  v1::Frame frame;
  std::shared_ptr<const v1::SceneView> scene;

  // False if it was made before the watcher asked for all this.
  bool CopyFrame(const v1::Subscription& wanted, v1::Frame& copy) const;
};

// A client's stream. The feed's thread calls these, and none may block.
class Watcher {
 public:
  virtual ~Watcher() = default;
  virtual v1::Subscription subscription() const = 0;
  // Sends it if there is room and it is new to the client. It is offered again after Feed::Retry.
  virtual void Offer(const std::shared_ptr<const Publication>& newest) = 0;
  virtual void End(const absl::Status& reason) = 0;
};

// Carries a stage's newest frame to its watchers. A thread of its own does the work for each of
// them, so the stage's thread never waits for a client.
class Feed {
 public:
  // `wake_stage` asks the stage for a turn, and is not called after Close.
  explicit Feed(std::function<void()> wake_stage);

  // These are for the stage's thread.
  // The scene's revision rises whenever `version` is not what it was.
  uint64_t RevisionFor(const std::pair<uint64_t, uint64_t>& version);
  // Does nothing if nobody watches, or nothing has changed for them.
  void Publish(const StageView& view);

  // These are for any thread.
  void Add(const std::shared_ptr<Watcher>& watcher);
  void Remove(const Watcher* watcher);
  // A watcher wants something else.
  void Resubscribe();
  // A watcher has room again.
  void Retry() { thread_.Wake(); }
  void Close();

 private:
  std::vector<std::shared_ptr<Watcher>> Watchers();
  SteadyClock::time_point OfferToAll();

  std::pair<uint64_t, uint64_t> version_{0, 0};
  uint64_t revision_ = 0;
  v1::Subscription wanted_;

  std::mutex mutex_;
  std::function<void()> wake_stage_;  // Null once closed.
  std::vector<std::shared_ptr<Watcher>> watchers_;
  bool resubscribed_ = false;
  std::shared_ptr<const Publication> newest_;

  WorkThread thread_;
};

}  // namespace squall
