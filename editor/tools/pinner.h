#pragma once

#include "common/cloth/pattern.h"
#include "editor/document/document.h"

namespace squall::ui {

// Shows the nodes of the selected cloth. A click on one pins it, or lets it go; a click elsewhere
// selects.
class Pinner {
 public:
  void Use(const Pointer& pointer, Document& document);

 private:
  ClothPatterns patterns_;
  std::shared_ptr<const ClothPattern> pattern_;
};

}  // namespace squall::ui
