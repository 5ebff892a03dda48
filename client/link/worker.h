#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace squall {

// Tells a window, from any thread, that there is something to poll.
using Waker = std::function<void()>;

// Runs slow jobs in order on a thread of its own, and hands their results back to its owner's.
// Destroying it waits for the running job and drops the rest.
class Worker {
 public:
  // Runs in Poll. It may be empty.
  using Reply = std::function<void()>;
  using Job = std::function<Reply()>;

  explicit Worker(Waker wake);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  // A job takes the place of the last in the queue if that has the same key and has not begun.
  // Returns whether it did. An empty key matches nothing.
  bool Post(Job job, std::string key = {});

  // Runs the replies that are ready, and returns whether there were any.
  bool Poll();

  // No job is waiting or running, and every reply has been run.
  bool idle() const;

 private:
  struct Waiting {
    Job job;
    std::string key;
  };

  void Run();

  const Waker wake_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Waiting> waiting_;
  std::vector<Reply> replies_;
  bool running_ = false;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace squall
