#pragma once

#include <optional>
#include <string>

#include "editor/document/document.h"
#include "editor/panels/graph.h"

namespace squall::ui {

// The keys of the selected actor or motor, as curves. Drag a key; double-click to add one;
// right-click to remove one.
class CurveEditor {
 public:
  void Draw(const Rect& area, Document& document);

 private:
  class Curves;
  struct Grip {
    int key = 0;
    int part = 0;  // Of a vector.
  };

  void DrawControls(const Rect& area, const Curves& curves, Document& document);
  std::optional<Grip> DrawKeys(const Curves& curves, const Graph& graph) const;
  void Interact(const Curves& curves, const Graph& graph, std::optional<Grip> pointed,
                Document& document);

  std::optional<Subject> subject_;
  std::string channel_;
  // The scales hold still while a key is dragged.
  std::optional<Graph> held_graph_;
  Grip grip_;
};

}  // namespace squall::ui
