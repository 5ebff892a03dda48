#include "client/link/watcher.h"

#include <algorithm>
#include <utility>

namespace squall {
namespace {

constexpr std::chrono::milliseconds kWatchRetryPause{100};

uint32_t WindowFor(double round_trip_seconds, uint32_t tick_rate) {
  return 2 + static_cast<uint32_t>(std::min(round_trip_seconds * tick_rate, 30.0));
}

}  // namespace

Watcher::Watcher(const Connection& connection, std::string stage, v1::Subscription subscription,
                 Waker wake)
    : connection_(connection.Share()),
      stage_(std::move(stage)),
      wake_(std::move(wake)),
      subscription_(std::move(subscription)),
      subscriber_(wake_),
      thread_([this] { Run(); }) {}

Watcher::~Watcher() {
  stopping_ = true;
  connection_->Cancel();
  thread_.join();
}

std::optional<Watcher::News> Watcher::Take() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, std::nullopt);
}

void Watcher::Subscribe(const v1::Subscription& subscription) {
  {
    const std::lock_guard lock(mutex_);
    if (subscription.SerializeAsString() == subscription_.SerializeAsString()) return;
    subscription_ = subscription;
  }
  subscriber_.Post(
      [this] {
        const std::lock_guard lock(stream_mutex_);
        if (stream_ != nullptr) SendSubscription();
        return Worker::Reply();
      },
      "subscribe");
}

void Watcher::SendSubscription() {
  v1::WatchRequest request;
  request.set_stage(stage_);
  request.set_window(WindowFor(round_trip_seconds_, 60));
  {
    const std::lock_guard lock(mutex_);
    *request.mutable_subscription() = subscription_;
  }
  stream_->Write(request);
}

void Watcher::Run() {
  while (!stopping_) {
    if (!connection_->WaitUntilConnected(kWatchRetryPause)) continue;
    const absl::Status failure = Follow(*connection_->Watch());
    {
      const std::lock_guard lock(mutex_);
      PendingNews().health = failure;
    }
    if (stopping_) return;
    wake_();
    if (absl::IsNotFound(failure)) return;
    std::this_thread::sleep_for(kWatchRetryPause);
  }
}

absl::Status Watcher::Follow(WatchStream& stream) {
  {
    const std::lock_guard lock(stream_mutex_);
    stream_ = &stream;
    SendSubscription();
  }
  absl::StatusOr<v1::Update> update;
  while ((update = stream.Read()).ok()) {
    v1::WatchRequest receipt;
    receipt.set_acknowledged(update->number());
    receipt.set_window(WindowFor(round_trip_seconds_, update->status().tick_rate()));
    Deliver(*std::move(update));
    stream.Write(receipt);
  }
  const std::lock_guard lock(stream_mutex_);
  stream_ = nullptr;
  return update.status();
}

void Watcher::Deliver(v1::Update update) {
  bytes_received_ += update.ByteSizeLong();
  {
    const std::lock_guard lock(mutex_);
    News& news = PendingNews();
    if (update.number() == 1) {
      news.health = absl::OkStatus();
      news.restarted = true;
    }
    if (update.has_frame()) news.frame.reset(update.release_frame());
    if (update.has_scene()) news.scene.reset(update.release_scene());
    news.status = update.status();
  }
  wake_();
}

Watcher::News& Watcher::PendingNews() { return news_ ? *news_ : news_.emplace(News{}); }

}  // namespace squall
