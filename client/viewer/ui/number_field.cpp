#include "client/viewer/ui/number_field.h"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cmath>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/widgets.h"
#include "common/base/text.h"
#include "common/scene/value.h"

namespace squall::ui {
namespace {

constexpr float kFinePace = 0.1F;

// Only one field at a time is dragged or typed in.
struct FieldInUse {
  double start = 0;
  float pixels = 0;
  bool dragging = false;

  ImGuiID typing = 0;
  int typing_since = 0;  // Frame numbers.
  int typing_seen = 0;
  int tabbed_at = -1;
  std::string text;
  std::string first_text;
};

FieldInUse field_in_use;

bool HasBar(const NumberLook& look) { return look.slider_max > look.slider_min; }
bool IsLogarithmic(const NumberLook& look) { return look.logarithmic && look.slider_min > 0; }

double ShareOfBar(double value, const NumberLook& look) {
  if (!IsLogarithmic(look)) return (value - look.slider_min) / (look.slider_max - look.slider_min);
  return std::log(std::max(value, 1e-12) / look.slider_min) /
         std::log(look.slider_max / look.slider_min);
}

// To the power of ten at or below `step`. Dividing keeps 0.3 from becoming 0.30000000000000004.
double RoundToStep(double value, double step) {
  const double exponent = std::floor(std::log10(step));
  const double factor = std::pow(10.0, std::abs(exponent));
  return exponent < 0 ? std::round(value * factor) / factor : std::round(value / factor) * factor;
}

void StartTyping(ImGuiID id, double value, const NumberLook& look) {
  FieldInUse& use = field_in_use;
  HoldInput();
  use.typing = id;
  use.typing_since = use.typing_seen = ImGui::GetFrameCount();
  use.text = use.first_text = look.instead.empty() ? FormatNumber(value) : "";
}

NumberInput TypeNumber(float width) {
  FieldInUse& use = field_in_use;
  const int frame = ImGui::GetFrameCount();
  // Taking the keyboard needs a couple of frames.
  const bool starting = frame <= use.typing_since + 2;
  if (frame == use.typing_since + 1) ImGui::SetKeyboardFocusHere();
  use.typing_seen = frame;
  ImGui::SetNextItemWidth(width);
  ImGui::InputText("##typed", &use.text, ImGuiInputTextFlags_AutoSelectAll);
  const bool tabbed = !starting && ImGui::IsKeyPressed(key::kTab, false);
  if (!tabbed && (starting || ImGui::IsItemActive())) return {};
  use.typing = 0;
  if (tabbed) use.tabbed_at = frame;
  if (use.text == use.first_text) return {};
  return {.typed = std::string(Trim(use.text))};
}

NumberInput DragNumber(ImGuiID id, double value, const NumberLook& look, float width) {
  FieldInUse& use = field_in_use;
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  }
  if (ImGui::IsItemActivated()) {
    use.start = value;
    use.pixels = 0;
    use.dragging = false;
  } else if (ImGui::IsItemActive() && io.MouseDelta.x != 0) {
    use.pixels += io.MouseDelta.x * (io.KeyShift ? kFinePace : 1);
    use.dragging |= std::abs(ImGui::GetMouseDragDelta(ImGuiMouseButton_Left, 0).x) > Px(3);
    const double dragged = DraggedValue(use.start, use.pixels, width, look);
    if (use.dragging && dragged != value) return {.dragged = dragged};
  } else if (ImGui::IsItemDeactivated() && !use.dragging) {
    StartTyping(id, value, look);
  }
  return {};
}

void DrawNumber(double value, const NumberLook& look) {
  const Rect box = ItemRect();
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  const float rounding = ImGui::GetStyle().FrameRounding;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(box.min, box.max, lit ? color::kHovered : color::kField, rounding);
  const auto fill = [&](float from, float to, ImU32 tint) {
    list.PushClipRect({std::min(from, to), box.min.y}, {std::max(from, to), box.max.y}, true);
    list.AddRectFilled(box.min, box.max, tint, rounding);
    list.PopClipRect();
  };
  if (HasBar(look) && look.instead.empty()) {
    const auto x_of = [&](double number) {
      return box.min.x + box.width() * std::clamp<float>(ShareOfBar(number, look), 0, 1);
    };
    fill(x_of(0), x_of(value), Faded(color::kChosen, lit ? 1 : 0.8F));
  }
  if (look.stripe != 0) fill(box.min.x, box.min.x + Px(3), look.stripe);

  if (!look.instead.empty()) return DrawTextIn(box, look.instead, color::kFaint, 0.5F);
  std::string text = ShortNumber(value);
  if (!look.unit.empty()) text += fmt::format("{}{}", look.unit == "°" ? "" : " ", look.unit);
  DrawTextIn(box.Inset(Px(2)), text, color::kText, 0.5F);
}

}  // namespace

double DraggedValue(double start, float pixels, float width, const NumberLook& look) {
  double step = HasBar(look) ? (look.slider_max - look.slider_min) / width : look.per_pixel;
  double value = start + pixels * step;
  if (HasBar(look) && IsLogarithmic(look)) {
    const double growth = std::log(look.slider_max / look.slider_min) / width;
    value = (start > 0 ? start : look.slider_min) * std::exp(pixels * growth);
    step = value * growth;
  }
  // Only a fine drag leaves a part of a pixel.
  if (pixels != std::round(pixels)) step *= kFinePace;
  return std::clamp(look.whole ? std::round(value) : RoundToStep(value, step), look.min, look.max);
}

std::string ShortNumber(double value, int digits) {
  if (!std::isfinite(value) || std::abs(value) >= 1e10) return fmt::format("{:.3g}", value);
  if (std::abs(value) < 1e-9) return "0";
  const int whole_digits = static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1;
  std::string text = fmt::format("{:.{}f}", value, std::clamp(digits - whole_digits, 0, 6));
  if (text.find('.') != std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return text == "-0" ? "0" : text;
}

NumberInput NumberField(std::string_view name, double value, const NumberLook& look, float width) {
  FieldInUse& use = field_in_use;
  const int frame = ImGui::GetFrameCount();
  width = std::max(width, 1.0F);
  ImGui::PushID(name.data(), name.data() + name.size());
  const ImGuiID id = ImGui::GetID("");
  if (use.typing_seen < frame - 1) use.typing = 0;  // Its panel has gone.
  if (use.tabbed_at == frame) {
    use.tabbed_at = -1;
    StartTyping(id, value, look);
  }
  NumberInput input;
  if (use.typing == id) {
    input = TypeNumber(width);
  } else {
    ImGui::InvisibleButton("", {width, ImGui::GetFrameHeight()});
    input = DragNumber(id, value, look, width);
    DrawNumber(input.dragged.value_or(value), look);
  }
  ImGui::PopID();
  NameItem(name);
  return input;
}

bool Slider(std::string_view name, double& value, const NumberLook& look, float width) {
  const NumberInput input = NumberField(name, value, look, width);
  const std::optional<double> number = input.typed ? ParseNumber(*input.typed) : input.dragged;
  if (!number) return false;
  value = std::clamp(look.whole ? std::round(*number) : *number, look.min, look.max);
  return true;
}

}  // namespace squall::ui
