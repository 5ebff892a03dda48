#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "client/viewer/shell.h"

namespace squall::ui {

// Keeps an unattended window showing something. Each session plays to its end and gives way to the
// next. A server is shown for as long as it answers. What cannot be opened is tried again in turn.
class Kiosk {
 public:
  explicit Kiosk(std::vector<std::string> sources) : sources_(std::move(sources)) {}

  // Follows each Shell::Poll.
  void Tend(Shell& shell);
  // What was playing has been closed.
  void Forget() { phase_ = Phase::kNew; }

 private:
  enum class Phase { kNew, kRewinding, kPlaying, kOver };

  // Returns whether it is over.
  bool Play(Workspace& workspace);

  std::vector<std::string> sources_;
  size_t next_ = 0;
  Phase phase_ = Phase::kNew;
  std::chrono::steady_clock::time_point next_try_;
};

}  // namespace squall::ui
