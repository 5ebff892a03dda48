#include "client/viewer/ui/theme.h"

#include <cmath>
#include <initializer_list>
#include <string_view>

#include "common/base/embedded.h"

namespace squall {
std::span<const EmbeddedFile> InterfaceFonts();
std::span<const EmbeddedFile> CodeFonts();
}  // namespace squall

namespace squall::ui {
namespace {

float theme_scale = 1;

// Latin with its accents, Greek, Cyrillic, punctuation, arrows and the minus sign.
constexpr ImWchar kGlyphRanges[] = {0x0020, 0x024F, 0x0370, 0x04FF, 0x1E00, 0x1EFF, 0x2010,
                                    0x2044, 0x2190, 0x2194, 0x2212, 0x2212, 0};

void LoadFont(std::string_view file, float size, const ImWchar* glyphs) {
  const std::string_view bytes =
      FindEmbedded(file.ends_with(".otf") ? InterfaceFonts() : CodeFonts(), file);
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = theme_scale < 1.5F ? 2 : 1;
  config.RasterizerMultiply = 1.1F;
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(
      const_cast<char*>(bytes.data()), static_cast<int>(bytes.size()), Px(size), &config, glyphs);
}

void SetSizes(ImGuiStyle& style) {
  style.WindowPadding = {10, 8};
  style.FramePadding = {8, 4};
  style.ItemSpacing = {6, 5};
  style.ItemInnerSpacing = {6, 4};
  style.CellPadding = {6, 3};
  style.IndentSpacing = 10;
  style.ScrollbarSize = 10;
  style.WindowRounding = 0;
  style.ChildRounding = style.FrameRounding = style.GrabRounding = style.TabRounding = 4;
  style.PopupRounding = 6;
  style.WindowBorderSize = 0;
  style.WindowMinSize = {4, 4};
  style.DisabledAlpha = 0.4F;
  style.ScaleAllSizes(theme_scale);
}

void SetColors(ImGuiStyle& style) {
  const auto set = [&](ImU32 value, std::initializer_list<ImGuiCol> uses) {
    for (const ImGuiCol use : uses) style.Colors[use] = ImGui::ColorConvertU32ToFloat4(value);
  };
  set(color::kText, {ImGuiCol_Text});
  set(color::kFaint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
  set(color::kPanel, {ImGuiCol_WindowBg});
  set(color::kBackdrop, {ImGuiCol_MenuBarBg});
  set(IM_COL32(25, 27, 32, 255), {ImGuiCol_PopupBg});
  set(color::kLine, {ImGuiCol_Border, ImGuiCol_Separator});
  set(color::kField, {ImGuiCol_FrameBg, ImGuiCol_Button});
  set(color::kHovered,
      {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
       ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab, ImGuiCol_ScrollbarGrabHovered});
  set(color::kChosen,
      {ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg});
  set(color::kAccent, {ImGuiCol_CheckMark, ImGuiCol_NavHighlight});
  set(0, {ImGuiCol_ScrollbarBg, ImGuiCol_ChildBg});
  set(IM_COL32(8, 9, 12, 150), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

ImU32 Faded(ImU32 color, float opacity) {
  const auto alpha = static_cast<ImU32>((color >> IM_COL32_A_SHIFT) * opacity);
  return (color & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT;
}

void ApplyTheme(float scale) {
  theme_scale = scale;
  ImGuiStyle& style = ImGui::GetStyle();
  style = ImGuiStyle();
  SetSizes(style);
  SetColors(style);

  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;  // A window at rest draws nothing.
  io.Fonts->Clear();
  // In the order of Font.
  LoadFont("Inter-Regular.otf", 16, kGlyphRanges);
  LoadFont("Inter-SemiBold.otf", 16, kGlyphRanges);
  LoadFont("Inter-Regular.otf", 14, kGlyphRanges);
  LoadFont("Inter-SemiBold.otf", 40, io.Fonts->GetGlyphRangesDefault());
  LoadFont("DejaVuSansMono.ttf", 15, kGlyphRanges);
  io.Fonts->Build();
}

float Px(float length) { return std::round(length * theme_scale); }

ImFont* FontOf(Font font) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(font)]; }

}  // namespace squall::ui
