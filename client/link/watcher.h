#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "client/link/connection.h"
#include "client/link/worker.h"

namespace squall {

// Keeps a Watch stream open on a thread of its own, and opens it again whenever it is lost.
// No method waits for the network.
class Watcher {
 public:
  // What has come since the last Take: only the newest of each part.
  struct News {
    std::shared_ptr<const v1::Frame> frame;
    std::shared_ptr<const v1::SceneView> scene;
    std::optional<v1::StageStatus> status;
    std::optional<v1::People> people;
    std::optional<v1::Pace> pace;
    // Set when the stream opens or breaks. NotFound is final: the stage is gone.
    std::optional<absl::Status> health;
    // A new stream has begun, perhaps with another run of the server.
    bool restarted = false;
  };

  // `wishes` is the first request of each stream.
  Watcher(const Connection& connection, v1::WatchRequest wishes, Waker wake);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  std::optional<News> Take();

  void Subscribe(const v1::Subscription& subscription);
  void SetOptions(const v1::StreamOptions& options);
  void SetPresence(const v1::Person& person);

 private:
  void Run();
  absl::Status Follow(WatchStream& stream);
  void Deliver(v1::Update update);
  template <typename Part>
  void Wish(const Part& part, Part* (v1::WatchRequest::*place)());
  void SendWishes();
  News& PendingNews();

  const std::unique_ptr<Connection> connection_;
  const Waker wake_;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;
  std::optional<News> news_;
  v1::WatchRequest wishes_;
  v1::WatchRequest unsent_;

  std::mutex stream_mutex_;  // Taken before mutex_.
  WatchStream* stream_ = nullptr;

  // Frames and scenes that the window may still hold. Freeing a large one would cost it a frame, so
  // the last owner is our thread.
  std::vector<std::shared_ptr<const void>> lent_;
  Worker subscriber_;
  std::thread thread_;
};

}  // namespace squall
