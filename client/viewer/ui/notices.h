#pragma once

#include <deque>
#include <optional>
#include <string>

#include "client/viewer/ui/geometry.h"
#include "common/base/status.h"

namespace squall::ui {

// Messages that show over the scene for a while, or until they are clicked.
class Notices {
 public:
  void Tell(std::string text);
  void Warn(std::string text);
  // Does nothing with a success.
  void Report(const absl::Status& status);

  // Along the bottom of `area`.
  void Draw(const Rect& area);

 private:
  struct Notice {
    std::string text;
    ImU32 tint = 0;
    double seconds = 0;
    std::optional<double> until;  // Set when it is first shown.
  };

  void Add(Notice notice);

  std::deque<Notice> notices_;
};

}  // namespace squall::ui
