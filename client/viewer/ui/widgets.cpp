#include "client/viewer/ui/widgets.h"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cfloat>

#include "client/viewer/ui/frame.h"

namespace squall::ui {
namespace {

constexpr double kTipDelaySeconds = 0.45;
constexpr ImGuiWindowFlags kFixedWindow = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                          ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoCollapse |
                                          ImGuiWindowFlags_NoSavedSettings |
                                          ImGuiWindowFlags_NoFocusOnAppearing;

void PushName(std::string_view name) { ImGui::PushID(name.data(), name.data() + name.size()); }

bool Clickable(std::string_view name, ImVec2 size, bool enabled) {
  PushName(name);
  const bool clicked = ImGui::InvisibleButton("", {std::max(size.x, 1.0F), size.y});
  ImGui::PopID();
  if (enabled) NameItem(name);
  return clicked && enabled;
}

void FillItem(ImU32 fill) {
  ImGui::GetWindowDrawList()->AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                            ImGui::GetColorU32(fill),
                                            ImGui::GetStyle().FrameRounding);
}

bool BeginMenuUnderItem(std::string_view name, bool open) {
  const std::string id = fmt::format("{}.menu", name);
  const Rect button = ItemRect();
  if (open) ImGui::OpenPopup(id.c_str());
  if (!ImGui::IsPopupOpen(id.c_str())) return false;
  // It opens toward the middle of the window, where there is room.
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const bool left = button.center().x > screen.x / 2;
  const bool up = button.center().y > screen.y * 0.65F;
  const ImVec2 at(left ? button.max.x : button.min.x,
                  up ? button.min.y - Px(4) : button.max.y + Px(4));
  ImGui::SetNextWindowPos(at, ImGuiCond_Always, {left ? 1.0F : 0.0F, up ? 1.0F : 0.0F});
  ImGui::SetNextWindowSizeConstraints({button.width(), 0},
                                      {screen.x, (up ? at.y : screen.y - at.y) - Px(8)});
  if (!ImGui::BeginPopup(id.c_str(), ImGuiWindowFlags_NoMove)) return false;
  if (ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) ImGui::CloseCurrentPopup();
  return true;
}

float RowWidth(const RowLook& look) {
  return Px(16) + look.indent + (look.icon == Icon::kNone ? 0 : Px(22)) +
         TextWidth(look.text, look.font) +
         (look.detail.empty() ? 0 : Px(28) + TextWidth(look.detail, Font::kSmall));
}

}  // namespace

float TextWidth(std::string_view text, Font font) {
  if (text.empty()) return 0;
  const ImFont& face = *FontOf(font);
  return std::ceil(
      face.CalcTextSizeA(face.FontSize, FLT_MAX, 0, text.data(), text.data() + text.size()).x);
}

void Text(std::string_view text, ImU32 tint, Font font) {
  if (text.empty()) text = " ";
  ImGui::PushFont(FontOf(font));
  ImGui::PushStyleColor(ImGuiCol_Text, tint);
  ImGui::TextUnformatted(text.data(), text.data() + text.size());
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void Label(std::string_view text, ImU32 tint, Font font) {
  ImGui::Dummy({TextWidth(text, font), ImGui::GetFrameHeight()});
  DrawTextIn(ItemRect(), text, tint, 0, font);
}

void Paragraph(std::string_view text, ImU32 tint, float width) {
  ImGui::PushTextWrapPos(width > 0 ? ImGui::GetCursorPosX() + width : 0);
  Text(text, tint);
  ImGui::PopTextWrapPos();
}

void Heading(std::string_view text) { Label(text, color::kText, Font::kBold); }

void DrawTextIn(const Rect& box, std::string_view text, ImU32 tint, float align, Font font) {
  if (text.empty()) return;
  const ImFont& face = *FontOf(font);
  std::string shortened;
  if (TextWidth(text, font) > box.width() + 1 || text.find('\n') != std::string_view::npos) {
    text = text.substr(0, text.find('\n'));
    const char* end = text.data();
    face.CalcTextSizeA(face.FontSize, std::max(box.width() - TextWidth("…", font), 0.0F), 0,
                       text.data(), text.data() + text.size(), &end);
    shortened = std::string(text.data(), end) + "…";
    text = shortened;
  }
  const ImVec2 at(std::floor(box.min.x + (box.width() - TextWidth(text, font)) * align),
                  std::floor(box.center().y - face.FontSize / 2));
  ImGui::GetWindowDrawList()->AddText(&face, face.FontSize, at, ImGui::GetColorU32(tint),
                                      text.data(), text.data() + text.size());
}

Rect DrawTag(ImVec2 at, std::string_view text, ImU32 tint, ImVec2 pivot) {
  const ImVec2 size(TextWidth(text, Font::kSmall) + Px(10), Px(18));
  const ImVec2 corner(std::round(at.x - size.x * pivot.x), std::round(at.y - size.y * pivot.y));
  const Rect plate{corner, corner + size};
  ImGui::GetWindowDrawList()->AddRectFilled(plate.min, plate.max, Faded(color::kFloating, 0.85F),
                                            Px(4));
  DrawTextIn(plate, text, tint, 0.5F, Font::kSmall);
  return plate;
}

bool TipIsDue() {
  static ImVec2 resting_on;
  static double since = 0;
  static int last_frame = 0;
  if (!ImGui::IsItemHovered() || ImGui::IsAnyMouseDown()) return false;
  const ImVec2 item = ImGui::GetItemRectMin();
  if (Length(item - resting_on) > 0 || ImGui::GetFrameCount() > last_frame + 1) {
    since = ImGui::GetTime();
  }
  resting_on = item;
  last_frame = ImGui::GetFrameCount();
  const double left = since + kTipDelaySeconds - ImGui::GetTime();
  if (left > -0.1) RedrawAfter(std::max(left, 0.0));
  return left <= 0;
}

void ShowTip(std::string_view text) {
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {Px(10), Px(8)});
  ImGui::BeginTooltip();
  Paragraph(text, color::kText, Px(320));
  ImGui::EndTooltip();
  ImGui::PopStyleVar();
}

void Tip(std::string_view text) {
  if (!text.empty() && TipIsDue()) ShowTip(text);
}

float ButtonWidth(const ButtonLook& look) {
  if (look.width > 0) return look.width;
  if (look.text.empty()) return ImGui::GetFrameHeight() + Px(2);
  return TextWidth(look.text) + Px(look.icon == Icon::kNone ? 20 : 39);
}

bool Button(std::string_view name, const ButtonLook& look) {
  const bool clicked = Clickable(name, {ButtonWidth(look), ImGui::GetFrameHeight()}, look.enabled);
  const bool hovered = look.enabled && ImGui::IsItemHovered();
  if (look.on && look.enabled) {
    FillItem(hovered ? IM_COL32(56, 118, 184, 255) : color::kChosen);
  } else if (hovered || !look.flat) {
    FillItem(hovered ? color::kHovered : color::kField);
  }
  const ImU32 tint = look.enabled ? look.tint : color::kFaint;
  Rect box = ItemRect();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (look.text.empty()) {
    DrawIcon(list, look.icon, box.center(), tint);
  } else if (look.icon == Icon::kNone) {
    DrawTextIn(box.Inset(Px(2)), look.text, tint, 0.5F);
  } else {
    box.CutLeft(Px(7));
    box.CutRight(Px(6));
    DrawIcon(list, look.icon, box.CutLeft(Px(18)).center(), tint);
    box.CutLeft(Px(4));
    DrawTextIn(box, look.text, tint);
  }
  Tip(look.tip);
  return clicked;
}

bool Segments(std::string_view name, std::span<const std::string_view> words, int& chosen,
              float width) {
  const int before = chosen;
  const auto count = static_cast<int>(words.size());
  const float each = width > 0 ? (width - Px(2) * (count - 1)) / count : 0;
  for (int i = 0; i < count; ++i) {
    if (i > 0) ImGui::SameLine(0, Px(2));
    if (Button(fmt::format("{}.{}", name, words[i]),
               {.text = words[i], .on = i == before, .width = each})) {
      chosen = i;
    }
  }
  return chosen != before;
}

bool Tab(std::string_view name, std::string_view text, bool on) {
  const bool clicked =
      Button(name, {.text = text, .flat = true, .tint = on ? color::kText : color::kMuted});
  if (on) {
    const Rect line = ItemRect().CutBottom(Px(2));
    ImGui::GetWindowDrawList()->AddRectFilled(line.min + ImVec2(Px(8), 0),
                                              line.max - ImVec2(Px(8), 0), color::kAccent);
  }
  return clicked;
}

bool Checkbox(std::string_view name, std::string_view text, bool& value) {
  const float width = Px(16) + (text.empty() ? 0 : Px(8) + TextWidth(text));
  const bool clicked = Clickable(name, {width, ImGui::GetFrameHeight()}, true);
  if (clicked) value = !value;
  Rect area = ItemRect();
  const Rect box = Rect::Around(area.CutLeft(Px(16)).center(), Px(8));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImU32 off = ImGui::IsItemHovered() ? color::kFaint : color::kHovered;
  list.AddRectFilled(box.min, box.max, value ? color::kChosen : off, Px(3));
  if (value) {
    for (const ImVec2 point : {ImVec2(4, 8), ImVec2(7, 11), ImVec2(12, 5)}) {
      list.PathLineTo(box.min + point * (Px(16) / 16));
    }
    list.PathStroke(color::kText, 0, Px(2));
  }
  DrawTextIn(area, text, color::kText, 1);
  return clicked;
}

bool Row(std::string_view name, const RowLook& look) {
  // Rows touch, so that a list has no dead strips.
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ImGui::GetStyle().ItemSpacing.x, 0});
  const bool clicked =
      Clickable(name, {ImGui::GetContentRegionAvail().x, ImGui::GetFrameHeight()}, look.enabled);
  ImGui::PopStyleVar();
  if (!ImGui::IsItemVisible()) return clicked;
  if (look.on) {
    FillItem(color::kChosen);
  } else if (look.enabled && ImGui::IsItemHovered()) {
    FillItem(color::kField);
  }
  Rect box = ItemRect();
  box.CutLeft(Px(6) + look.indent);
  box.CutRight(Px(6));
  const ImU32 quiet = look.on ? color::kText : color::kMuted;
  if (look.icon != Icon::kNone) {
    DrawIcon(*ImGui::GetWindowDrawList(), look.icon, box.CutLeft(Px(16)).center(), quiet);
    box.CutLeft(Px(6));
  }
  const float spare = std::max(box.width() - TextWidth(look.text, look.font) - Px(8), 0.0F);
  if (spare >= std::min(TextWidth(look.detail, Font::kSmall), Px(40))) {
    DrawTextIn(box.CutRight(spare), look.detail, look.on ? color::kText : color::kFaint, 1,
               Font::kSmall);
  }
  DrawTextIn(box, look.text, look.enabled ? look.tint : color::kFaint, 0, look.font);
  return clicked;
}

bool MenuRow(std::string_view name, const RowLook& look) {
  // A menu is as wide as its widest row asks, and then each row fills it.
  const ImVec2 start = ImGui::GetCursorPos();
  ImGui::Dummy({std::min(RowWidth(look), Px(520)), 0});
  ImGui::SetCursorPos(start);
  const bool clicked = Row(name, look);
  if (clicked) ImGui::CloseCurrentPopup();
  return clicked;
}

bool BeginMenuButton(std::string_view name, const ButtonLook& look) {
  return BeginMenuUnderItem(name, Button(name, look));
}

bool BeginPicker(std::string_view name, std::string_view text, float width, ImU32 tint) {
  const bool clicked = Clickable(name, {width, ImGui::GetFrameHeight()}, true);
  FillItem(ImGui::IsItemHovered() ? color::kHovered : color::kField);
  Rect box = ItemRect();
  DrawIcon(*ImGui::GetWindowDrawList(), Icon::kUnfolded, box.CutRight(Px(22)).center(),
           color::kMuted);
  box.CutLeft(Px(8));
  DrawTextIn(box, text, tint);
  return BeginMenuUnderItem(name, clicked);
}

void FocusNextField() {
  ImGui::SetKeyboardFocusHere();
  HoldInput();
}

bool TextField(std::string_view name, std::string& text, const char* hint, float width) {
  PushName(name);
  ImGui::SetNextItemWidth(width);
  const bool entered = ImGui::InputTextWithHint(
      "", hint, &text, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  ImGui::PopID();
  NameItem(name);
  return entered;
}

void BeginPanel(const char* name, const Rect& area, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(area.min);
  ImGui::SetNextWindowSize({std::max(area.width(), 1.0F), std::max(area.height(), 1.0F)});
  ImGui::Begin(name, nullptr, kFixedWindow | ImGuiWindowFlags_NoBringToFrontOnFocus | flags);
}

void BeginFloating(const char* name, ImVec2 at, ImVec2 pivot) {
  ImGui::SetNextWindowPos(at, ImGuiCond_Always, pivot);
  ImGui::PushStyleColor(ImGuiCol_WindowBg, color::kFloating);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, Px(7));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {Px(5), Px(5)});
  ImGui::Begin(name, nullptr,
               kFixedWindow | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoScrollbar);
  ImGui::PopStyleVar(2);
  ImGui::PopStyleColor();
  if (ImGui::IsWindowAppearing()) RedrawAfter(0);  // It is measured before it is shown.
}

void BeginDialog(const char* title, float width) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  if (!ImGui::IsPopupOpen(title)) ImGui::OpenPopup(title);
  ImGui::SetNextWindowPos(screen * 0.5F, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(width, screen.x - Px(20)), 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, Px(8));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {Px(18), Px(14)});
  ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize);
  ImGui::PopStyleVar(3);
  if (ImGui::IsWindowAppearing()) HoldInput();
  Heading(title);
}

void EndDialog(bool close) {
  if (close) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void AlignRight(float width) {
  ImGui::SameLine();
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() +
                       std::max(ImGui::GetContentRegionAvail().x - width, 0.0F));
}

}  // namespace squall::ui
