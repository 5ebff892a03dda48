#pragma once

#include <string_view>

#include "editor/document/document.h"

namespace squall::ui {

struct Beaufort {
  int number = 0;
  std::string_view name;
  std::string_view look;  // What such a wind does on land.
};
Beaufort BeaufortOf(double metres_per_second);

float WindBarHeight();

// The ambient wind at a glance: its named speeds, its direction, and what it should look like.
void DrawWindBar(const Rect& area, Document& document);

}  // namespace squall::ui
