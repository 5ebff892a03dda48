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
    // Set when the stream opens or breaks. NotFound is final: the stage is gone.
    std::optional<absl::Status> health;
    // A new stream has begun, perhaps with another run of the server.
    bool restarted = false;
  };

  Watcher(const Connection& connection, std::string stage, v1::Subscription subscription,
          Waker wake);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  std::optional<News> Take();

  void Subscribe(const v1::Subscription& subscription);
  // Lets a round trip's worth of updates be on their way at once.
  void SetRoundTrip(double seconds) { round_trip_seconds_ = seconds; }

  uint64_t bytes_received() const { return bytes_received_; }

 private:
  void Run();
  absl::Status Follow(WatchStream& stream);
  void Deliver(v1::Update update);
  void SendSubscription();
  News& PendingNews();

  const std::unique_ptr<Connection> connection_;
  const std::string stage_;
  const Waker wake_;
  std::atomic<bool> stopping_ = false;
  std::atomic<double> round_trip_seconds_ = 0;
  std::atomic<uint64_t> bytes_received_ = 0;

  std::mutex mutex_;
  std::optional<News> news_;
  v1::Subscription subscription_;

  std::mutex stream_mutex_;  // Taken before mutex_.
  WatchStream* stream_ = nullptr;

  Worker subscriber_;
  std::thread thread_;
};

}  // namespace squall
