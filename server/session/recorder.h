#pragma once

#include <condition_variable>
#include <filesystem>
#include <functional>
#include <mutex>
#include <thread>

#include "common/assets/asset_store.h"
#include "server/session/session.h"
#include "server/session/session_writer.h"
#include "server/sim/world.h"

namespace squall {

// What a new session says about itself.
struct SessionOrigin {
  std::string name;
  // As it was authored at tick 0.
  v1::Scene scene;
};

// Records a world as it runs. Its own thread does the writing, and groups what is waiting into one
// commit. Ticks and edits come from the thread that owns the world; the rest may come from any.
class Recorder {
 public:
  // Called on the recorder's thread, once the thing is on disk or never will be.
  using Done = std::function<void(const absl::Status&)>;

  struct Options {
    // The most that keyframes may take in the file.
    size_t keyframe_bytes = kDefaultKeyframeBytes;
  };

  // Starts from the world as it is: at tick 0 with no edits, or else from its saved state. The file
  // must not exist. The host's store must outlive the recorder.
  static absl::StatusOr<std::unique_ptr<Recorder>> Create(const std::filesystem::path& file,
                                                          const SessionOrigin& origin,
                                                          const World& world, World::Host host,
                                                          const Options& options);

  // Carries on a session that has `edit_count` edits, from the tick after its last.
  static std::unique_ptr<Recorder> Resume(std::unique_ptr<SessionWriter> writer,
                                          uint64_t edit_count, const AssetStore& assets,
                                          const Options& options);

  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  // Without Seal, it leaves the file as a crash would.
  ~Recorder();

  // After each step, before that tick's edits.
  void RecordTick(const World& world);
  // An edit that the world has taken. The recorder numbers it.
  void RecordEdit(RecordedEdit edit, Done done = nullptr);
  void RecordMark(v1::Mark mark, Done done = nullptr);
  // For all that has been recorded so far.
  void WhenDurable(Done done);

  // While this is not empty, commits are failing and being retried. Nothing is lost meanwhile, so
  // long as the caller adds no more.
  std::string problem() const;

  // Writes what is left and closes the file. Record nothing after it.
  absl::Status Seal();

 private:
  struct Pending {
    SessionBatch batch;
    std::vector<std::pair<TickRecord, uint64_t>> ticks;  // Each with the count of edits before it.
    std::vector<Done> waiters;
  };

  Recorder(std::unique_ptr<SessionWriter> writer, uint64_t edit_count, const AssetStore& assets,
           const Options& options);
  void Wait(Done done);
  void WriteUntilStopped();
  void TakePending();
  absl::Status Stop();

  const AssetStore& assets_;
  const Options options_;
  uint64_t edit_count_;  // The world's thread's.

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  Pending pending_;
  std::string problem_;
  bool stopping_ = false;

  // The recorder's thread's.
  std::unique_ptr<SessionWriter> writer_;
  SessionBatch unwritten_;
  std::vector<Done> waiters_;
  v1::Chunk open_chunk_;
  absl::Status last_commit_;

  std::thread thread_;
};

}  // namespace squall
