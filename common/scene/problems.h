#pragma once

#include <string>
#include <vector>

#include "common/base/status.h"

namespace squall {

// All that is wrong with a scene or an edit, so that its author can mend it in one go.
class Problems {
 public:
  struct Problem {
    std::string path;
    std::string message;
    int line = 0;  // In the file, where that is known.
  };

  // The text carries on from the path: Add("motors.fan.radius", "is {}", -2).
  template <typename... Args>
  void Add(const std::string& path, fmt::format_string<Args...> format, Args&&... args) {
    Add({path, path + ' ' + fmt::format(format, std::forward<Args>(args)...)});
  }
  void Add(Problem problem);

  bool empty() const { return count_ == 0; }
  size_t count() const { return count_; }
  // Once it is full, more problems are only counted.
  bool full() const;
  std::vector<Problem>& listed() { return listed_; }

  // One line for each, in order of line. Where there is a file, each starts "FILE:LINE: ".
  absl::Status ToStatus(std::string_view file = {}) const;

 private:
  std::vector<Problem> listed_;
  size_t count_ = 0;
};

}  // namespace squall
