#pragma once

#include <string>
#include <string_view>

#include "editor/document/document.h"
#include "editor/panels/param_field.h"

namespace squall::ui {

// The selected model's card cluster: its main settings, what it comes to, and a comparison.
class CardsPanel {
 public:
  void Draw(const Rect& area, Document& document, const Screen& screen);

 private:
  void DrawSlider(const std::string& model, const v1::Cards& cards, std::string_view name,
                  Document& document);

  ParamField field_;
};

}  // namespace squall::ui
