// What the inspector shows of an emitter beside the schema's fields: its counts, and a slider for
// each parameter that its programs declare.
#pragma once

#include <optional>

#include "common/particles/program.h"
#include "editor/document/document.h"

namespace squall::ui {

class EmitterRows {
 public:
  struct Change {
    v1::Change change;
    bool dragged = false;
  };

  std::optional<Change> Draw(const Subject& subject, const v1::Emitter& emitter,
                             const v1::Frame& frame);

 private:
  std::string source_;
  std::vector<particles::Parameter> parameters_;
};

}  // namespace squall::ui
