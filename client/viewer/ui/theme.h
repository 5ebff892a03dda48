// How the windows look. Like Dear ImGui itself, this is global and belongs to the main thread.
#pragma once

#include <imgui.h>

namespace squall::ui {

namespace color {
inline constexpr ImU32 kBackdrop = IM_COL32(19, 21, 25, 255);
inline constexpr ImU32 kPanel = IM_COL32(30, 33, 38, 255);
inline constexpr ImU32 kFloating = IM_COL32(24, 26, 31, 232);
inline constexpr ImU32 kField = IM_COL32(45, 49, 57, 255);
inline constexpr ImU32 kHovered = IM_COL32(58, 64, 74, 255);
inline constexpr ImU32 kLine = IM_COL32(53, 58, 67, 255);
inline constexpr ImU32 kText = IM_COL32(228, 231, 236, 255);
inline constexpr ImU32 kMuted = IM_COL32(158, 166, 179, 255);
inline constexpr ImU32 kFaint = IM_COL32(106, 114, 127, 255);
inline constexpr ImU32 kAccent = IM_COL32(92, 176, 255, 255);
inline constexpr ImU32 kChosen = IM_COL32(44, 98, 156, 255);
inline constexpr ImU32 kWhatIf = IM_COL32(255, 184, 77, 255);
inline constexpr ImU32 kMark = IM_COL32(205, 150, 255, 255);
inline constexpr ImU32 kGood = IM_COL32(104, 211, 145, 255);
inline constexpr ImU32 kBad = IM_COL32(255, 122, 112, 255);
// X, Y and Z.
inline constexpr ImU32 kAxes[] = {IM_COL32(240, 94, 94, 255), IM_COL32(132, 208, 84, 255),
                                  IM_COL32(84, 148, 255, 255)};
}  // namespace color

ImU32 Faded(ImU32 color, float opacity);

// Styles the present context, and loads its fonts. At a scale of 2 everything is twice as large.
void ApplyTheme(float scale);

// A length as it is at a scale of 1, in whole pixels at the present scale.
float Px(float length);

enum class Font { kBody, kBold, kSmall, kTitle, kCode };
ImFont* FontOf(Font font);

}  // namespace squall::ui
