#pragma once

#include <imgui.h>

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "client/viewer/ui/theme.h"

namespace squall::ui {

struct NumberLook {
  std::string_view unit;
  // What the bar spans. Without a span there is no bar, and a pixel is worth `per_pixel`.
  double slider_min = 0;
  double slider_max = 0;
  double per_pixel = 0.02;
  bool logarithmic = false;
  bool whole = false;
  // A drag may leave the bar, but not these.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  std::string_view instead;  // Shown faintly in place of the number.
  ImU32 stripe = 0;          // At the left edge, for a vector's axis.
};

// At most one is set.
struct NumberInput {
  std::optional<double> dragged;
  std::optional<std::string> typed;
};

// Drag it to change it (with Shift, finely), or click it to type. Tab goes on to the next.
NumberInput NumberField(std::string_view name, double value, const NumberLook& look, float width);

// For a setting of the window's own. Returns whether it changed.
bool Slider(std::string_view name, double& value, const NumberLook& look, float width);

// Where a drag across `pixels` of a field `width` wide takes the value, rounded to suit its pace.
double DraggedValue(double start, float pixels, float width, const NumberLook& look);

// To `digits` significant digits, and never with an exponent where decimals will do.
std::string ShortNumber(double value, int digits = 4);

}  // namespace squall::ui
