#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "server/service/edition.h"
#include "server/service/stage_view.h"
#include "server/service/work_thread.h"

namespace squall {

// Frames at a lower rate than the ticks' come where this number changes, so that watchers who ask
// for one rate get the same ticks.
uint64_t FrameSlot(const v1::StageStatus& status, uint64_t tick, double frames_per_second);

// A client's stream. None of these may block.
class Watcher {
 public:
  struct Wish {
    v1::Subscription subscription;
    double frames_per_second = 0;
  };

  virtual ~Watcher() = default;
  virtual Wish wish() const = 0;
  virtual std::optional<v1::Person> presence() const = 0;
  virtual v1::ClientStatus Describe() = 0;
  // On the feed's thread. Sends what is new to the client, if there is room. It is offered again
  // after Feed::Retry.
  virtual void Offer(Edition& edition) = 0;
  virtual void End(const absl::Status& reason) = 0;
};

// Carries a stage's newest frame to its watchers. A thread of its own does the work for each of
// them, so the stage's thread never waits for a client.
class Feed {
 public:
  // `wake_stage` asks the stage for a turn, and is not called after Close.
  explicit Feed(std::function<void()> wake_stage);

  // These are for the stage's thread.

  // The scene's revision rises whenever either is not what it was. `era` must change when the world
  // is replaced by another.
  uint64_t RevisionFor(uint64_t era, uint64_t version);
  // Does nothing if nobody watches, or nothing has changed for them. Returns when it should be
  // called again at the latest.
  SteadyClock::time_point Publish(const StageView& view);

  // These are for any thread.

  void Add(const std::shared_ptr<Watcher>& watcher);
  void Remove(const Watcher* watcher);
  std::vector<std::shared_ptr<Watcher>> Watchers();
  // A watcher wants something else. Returns the least Publication::wishes that heeds it.
  uint64_t Resubscribe();
  void NotePresence();
  // A watcher has room again.
  void Retry() { thread_.Wake(); }
  void Close();

 private:
  // What the watchers want between them.
  struct Wishes {
    v1::Subscription receivers;
    std::map<std::string, v1::Subscription> wind_parts;
    std::set<double> frame_rates;
    uint64_t heeded = 0;
  };
  struct Published {
    v1::StageStatus status;
    uint64_t revision = 0;
    uint64_t era = 0;
    uint64_t scene_changes = 0;
    SteadyClock::time_point time;
  };

  void GatherWishes();
  bool IsNews(const StageView& view, const Published& last) const;
  SceneNews SceneNewsOf(const StageView& view) const;
  Publication PublicationOf(const StageView& view) const;
  SteadyClock::time_point OfferToAll();

  // The stage's thread's.
  uint64_t era_ = 0;
  uint64_t version_ = 0;
  uint64_t revision_ = 0;
  Wishes wishes_;
  std::optional<Published> published_;

  std::mutex mutex_;
  std::function<void()> wake_stage_;  // Null once closed.
  std::vector<std::shared_ptr<Watcher>> watchers_;
  uint64_t wishes_made_ = 0;
  bool people_changed_ = false;
  std::vector<SceneNews> scene_news_;
  std::optional<Publication> newest_;

  // The feed's thread's.
  Edition edition_;
  SteadyClock::time_point next_roll_call_;

  WorkThread thread_;
};

}  // namespace squall
