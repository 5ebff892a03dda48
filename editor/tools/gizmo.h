#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "editor/tools/placed.h"

namespace squall::ui {

// Handles on the selection, which move, turn or size all of it. Each entity turns and grows about
// its own position.
class Gizmo {
 public:
  enum class Mode { kMove, kTurn, kSize };

  // Returns whether it has the left button. With `snaps`, it goes by half metres, 15 degrees and
  // quarters.
  bool Use(Mode mode, bool snaps, const Pointer& pointer, Document& document);

 private:
  // X, Y and Z are 0 to 2. The middle moves over the ground, or sizes evenly.
  static constexpr int kMiddle = 3;

  struct Drag {
    int handle = 0;
    Lens lens;
    ImVec2 start;
    std::vector<Placed> entities;  // The one with the handles is last.
    std::string readout;
    std::string last_edit;
  };

  static std::optional<int> DrawHandles(Mode mode, const Placed& placed, const Lens& lens,
                                        std::optional<int> lit);
  // Each adds the changes for where the mouse is, and returns them in a few words.
  static std::string Move(const Drag& drag, bool snaps, v1::Edit& edit);
  static std::string Turn(const Drag& drag, bool snaps, v1::Edit& edit);
  static std::string Size(const Drag& drag, bool snaps, v1::Edit& edit);
  static void Follow(Mode mode, bool snaps, Drag& drag, Document& document);

  std::optional<int> pointed_;
  std::optional<Drag> drag_;
};

}  // namespace squall::ui
