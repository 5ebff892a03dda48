#pragma once

#include <glm/vec2.hpp>
#include <string_view>

#include "client/viewer/ui/geometry.h"

namespace squall::ui {

// Values over time, in a rectangle of the present window. A point is (seconds, value).
struct Graph {
  // Leaves room inside `area` for the scales.
  Graph(const Rect& area, const glm::dvec2& least, const glm::dvec2& greatest);

  ImVec2 ToScreen(const glm::dvec2& point) const;
  glm::dvec2 FromScreen(ImVec2 pixel) const;

  void DrawGrid(std::string_view unit) const;
  void DrawPlayhead(double seconds) const;

  Rect plot;
  glm::dvec2 low;
  glm::dvec2 high;
};

// 1, 2 or 5 times a power of ten, and no less than `least`.
double RoundStep(double least);

}  // namespace squall::ui
