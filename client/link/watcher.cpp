#include "client/link/watcher.h"

#include <algorithm>
#include <utility>

#include "client/link/unpacker.h"
#include "common/base/status.h"

namespace squall {
namespace {

constexpr std::chrono::milliseconds kWatchRetryPause{100};

constexpr uint32_t kMostInFlight = 64;

template <typename T>
std::shared_ptr<const T> Share(T* released) {
  return std::shared_ptr<const T>(released);
}

}  // namespace

Watcher::Watcher(const Connection& connection, v1::WatchRequest wishes, Waker wake)
    : connection_(connection.Share()),
      wake_(std::move(wake)),
      wishes_(std::move(wishes)),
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

template <typename Part>
void Watcher::Wish(const Part& part, Part* (v1::WatchRequest::*place)()) {
  {
    const std::lock_guard lock(mutex_);
    if (part.SerializeAsString() == (wishes_.*place)()->SerializeAsString()) return;
    *(wishes_.*place)() = *(unsent_.*place)() = part;
  }
  subscriber_.Post(
      [this] {
        const std::lock_guard lock(stream_mutex_);
        if (stream_ != nullptr) SendWishes();
        return Worker::Reply();
      },
      "wishes");
}

void Watcher::Subscribe(const v1::Subscription& subscription) {
  Wish(subscription, &v1::WatchRequest::mutable_subscription);
}

void Watcher::SetOptions(const v1::StreamOptions& options) {
  Wish(options, &v1::WatchRequest::mutable_options);
}

void Watcher::SetPresence(const v1::Person& person) {
  Wish(person, &v1::WatchRequest::mutable_presence);
}

void Watcher::SendWishes() {
  std::unique_lock lock(mutex_);
  const v1::WatchRequest request = std::exchange(unsent_, {});
  lock.unlock();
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
    // A refusal is not over as soon as a broken link is.
    for (int rests = absl::IsUnavailable(failure) ? 1 : 20; rests > 0 && !stopping_; --rests) {
      std::this_thread::sleep_for(kWatchRetryPause);
    }
  }
}

absl::Status Watcher::Follow(WatchStream& stream) {
  {
    const std::lock_guard lock(stream_mutex_);
    stream_ = &stream;
    {
      const std::lock_guard news_lock(mutex_);
      unsent_ = wishes_;
      unsent_.set_window(kMostInFlight);
    }
    SendWishes();
  }
  Unpacker unpacker;
  const auto take_next = [&] {
    ASSIGN_OR_RETURN(v1::Update update, stream.Read());
    RETURN_IF_ERROR(unpacker.Unpack(update));
    v1::WatchRequest receipt;
    receipt.set_acknowledged(update.number());
    Deliver(std::move(update));
    stream.Write(receipt);
    return absl::OkStatus();
  };
  absl::Status status;
  while (status.ok()) status = take_next();
  const std::lock_guard lock(stream_mutex_);
  stream_ = nullptr;
  return status;
}

void Watcher::Deliver(v1::Update update) {
  {
    const std::lock_guard lock(mutex_);
    News& news = PendingNews();
    if (update.number() == 1) {
      news.health = absl::OkStatus();
      news.restarted = true;
    }
    if (update.has_frame()) lent_.push_back(news.frame = Share(update.release_frame()));
    if (update.has_scene()) lent_.push_back(news.scene = Share(update.release_scene()));
    if (update.has_status()) news.status = update.status();
    if (update.has_people()) news.people = update.people();
    news.pace = update.pace();
  }
  wake_();
  std::erase_if(lent_, [](const auto& lent) { return lent.use_count() == 1; });
}

Watcher::News& Watcher::PendingNews() { return news_ ? *news_ : news_.emplace(News{}); }

}  // namespace squall
