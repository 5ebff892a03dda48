#include "client/link/worker.h"

#include <utility>

namespace squall {

Worker::Worker(Waker wake) : wake_(std::move(wake)), thread_([this] { Run(); }) {}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

bool Worker::Post(Job job, std::string key) {
  const std::lock_guard lock(mutex_);
  const bool replaces = !key.empty() && !waiting_.empty() && waiting_.back().key == key;
  if (replaces) waiting_.pop_back();
  waiting_.push_back({std::move(job), std::move(key)});
  changed_.notify_one();
  return replaces;
}

bool Worker::Poll() {
  std::vector<Reply> replies;
  {
    const std::lock_guard lock(mutex_);
    replies.swap(replies_);
  }
  for (const Reply& reply : replies) reply();
  return !replies.empty();
}

bool Worker::idle() const {
  const std::lock_guard lock(mutex_);
  return waiting_.empty() && !running_ && replies_.empty();
}

void Worker::Run() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return stopping_ || !waiting_.empty(); });
    if (stopping_) return;
    const Job job = std::move(waiting_.front().job);
    waiting_.pop_front();
    running_ = true;
    lock.unlock();
    Reply reply = job();
    lock.lock();
    running_ = false;
    if (!reply) continue;
    replies_.push_back(std::move(reply));
    lock.unlock();
    wake_();
    lock.lock();
  }
}

}  // namespace squall
