#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "editor/document/document.h"

namespace squall::ui {

// The probes' wind speeds over the last seconds, or over the loop, from the frames that this window
// has had. While comparing, A is drawn faintly behind B.
class ProbePlot {
 public:
  // Call it after each poll, whether or not the plot is shown.
  void Sample(Workspace& workspace);
  void Draw(const Rect& area, Document& document) const;

 private:
  // Speeds by tick, so that a loop overwrites its last lap.
  using Series = std::map<uint64_t, float>;
  struct Trace {
    std::string stage;
    uint64_t tick = 0;
    std::map<std::string, Series> probes;

    void Add(const Link& link);
  };

  Trace shown_;
  Trace baseline_;
};

}  // namespace squall::ui
