#pragma once

#include <string>
#include <string_view>

namespace squall {

// Progress on standard error: a bar on a terminal, and otherwise a line for each stage.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { Clear(); }

  // `done` runs from 0 to 1.
  void Show(std::string_view stage, double done);
  // Makes room for other output.
  void Clear();

 private:
  bool is_terminal_;
  std::string shown_;
};

}  // namespace squall
