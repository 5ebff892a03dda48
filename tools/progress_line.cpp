#include "tools/progress_line.h"

#include <fmt/core.h>
#include <spdlog/details/os.h>

#include <cstdio>

namespace squall {

ProgressLine::ProgressLine() : is_terminal_(spdlog::details::os::in_terminal(stderr)) {}

void ProgressLine::Show(std::string_view stage, double done) {
  constexpr int kBarLength = 24;
  const int percent = static_cast<int>(100 * done);
  if (!is_terminal_) {
    if (stage != shown_) fmt::print(stderr, "{:3}% {}\n", percent, stage);
    shown_ = stage;
    return;
  }
  const std::string bar(kBarLength * percent / 100, '#');
  const std::string line = fmt::format("[{:<{}}] {:3}% {:.44}", bar, kBarLength, percent, stage);
  if (line != shown_) fmt::print(stderr, "\r{:<{}}", line, shown_.size());
  shown_ = line;
}

void ProgressLine::Clear() {
  if (is_terminal_ && !shown_.empty()) fmt::print(stderr, "\r{:{}}\r", "", shown_.size());
  shown_.clear();
}

}  // namespace squall
