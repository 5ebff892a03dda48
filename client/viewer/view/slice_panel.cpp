#include "client/viewer/view/slice_panel.h"

#include <fmt/core.h>

#include <glm/geometric.hpp>
#include <vector>

#include "client/render/frame_wind.h"
#include "client/render/slice_atlas.h"
#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {
namespace {

// Beyond this many a side, a flat slice shows every second cell, or every third.
constexpr int kMostFlatCells = 96;

ImU32 CellTint(const glm::vec3& wind, const render::ViewOptions& options) {
  const glm::vec4 tint = render::SliceColor(wind, options);
  return ImGui::ColorConvertFloat4ToU32({tint.r, tint.g, tint.b, 1});
}

std::optional<glm::vec3> WindUnderMouse(const v1::Frame& frame, const Lens& lens) {
  const render::CellGrid grid(frame.volume());
  std::optional<glm::vec3> wind;
  for (const v1::Slice& slice : frame.slices()) {
    if (!grid.Fits(slice)) continue;
    glm::dvec3 normal(0);
    normal[render::AxisOf(slice)] = 1;
    const auto hit =
        lens.OnPlane(ImGui::GetMousePos(), grid.CenterOf(glm::ivec3(slice.layer())), normal);
    if (!hit) continue;
    const glm::dvec3 cell = glm::floor((*hit - grid.origin) / grid.cell_size);
    const glm::ivec2 across = render::AxesAcross(render::AxisOf(slice));
    const glm::dvec2 at(cell[across.x], cell[across.y]);
    if (at.x < 0 || at.y < 0 || at.x >= slice.width() || at.y >= slice.height()) continue;
    // Of a stack, the strongest: that is the one that shows.
    const glm::vec3 here =
        render::WindInSlice(slice, static_cast<int>(at.x), static_cast<int>(at.y));
    if (!wind || glm::length(here) > glm::length(*wind)) wind = here;
  }
  return wind;
}

// Seen from above, or standing upright. Returns the wind under the mouse.
std::optional<glm::vec3> DrawFlatSlice(const v1::Slice& slice, const render::CellGrid& grid,
                                       const render::ViewOptions& options, float longest_side) {
  const int axis = render::AxisOf(slice);
  const int columns = grid.cells[axis == 0 ? 2 : 0];
  const int rows = grid.cells[axis == 1 ? 2 : 1];
  const auto wind_at = [&](int column, int row) {
    if (axis == 1) return render::WindInSlice(slice, column, row);
    return axis == 0 ? render::WindInSlice(slice, rows - 1 - row, column)
                     : render::WindInSlice(slice, column, rows - 1 - row);
  };
  const float cell = longest_side / std::max(columns, rows);
  ImGui::Dummy({cell * columns, cell * rows});
  const Rect box = ItemRect();
  const int stride = (std::max(columns, rows) + kMostFlatCells - 1) / kMostFlatCells;
  for (int row = 0; row < rows; row += stride) {
    for (int column = 0; column < columns; column += stride) {
      const ImVec2 end(std::min(column + stride, columns), std::min(row + stride, rows));
      ImGui::GetWindowDrawList()->AddRectFilled(box.min + ImVec2(column, row) * cell,
                                                box.min + end * cell,
                                                CellTint(wind_at(column, row), options));
    }
  }
  const double position = grid.CenterOf(glm::ivec3(slice.layer()))[axis];
  DrawTag(box.min + ImVec2(Px(2), Px(2)), fmt::format("{} {}", "XYZ"[axis], ShortNumber(position)),
          color::kText, {0, 0});
  if (!ImGui::IsItemHovered()) return std::nullopt;
  const ImVec2 at = (ImGui::GetMousePos() - box.min) * (1 / cell);
  return wind_at(std::clamp<int>(at.x, 0, columns - 1), std::clamp<int>(at.y, 0, rows - 1));
}

std::optional<glm::vec3> DrawFlatSlices(const v1::Frame& frame, const render::ViewOptions& options,
                                        float width) {
  const render::CellGrid grid(frame.volume());
  const int in_row = static_cast<int>(std::ceil(std::sqrt(frame.slices_size())));
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  std::optional<glm::vec3> wind;
  int drawn = 0;
  for (const v1::Slice& slice : frame.slices()) {
    if (!grid.Fits(slice)) continue;
    if (drawn++ % in_row != 0) ImGui::SameLine();
    const float side = std::floor((width + gap) / in_row - gap);
    if (const auto here = DrawFlatSlice(slice, grid, options, side)) wind = here;
  }
  return wind;
}

void DrawRamp(Rect box, const glm::vec3& from, const glm::vec3& to,
              const render::ViewOptions& options) {
  constexpr int kSteps = 8;
  const float step = box.width() / kSteps;
  for (int i = 0; i < kSteps; ++i) {
    const ImU32 left = CellTint(glm::mix(from, to, 1.0F * i / kSteps), options);
    const ImU32 right = CellTint(glm::mix(from, to, (i + 1.0F) / kSteps), options);
    const Rect part = box.CutLeft(step);
    ImGui::GetWindowDrawList()->AddRectFilledMultiColor(part.min, part.max, left, right, right,
                                                        left);
  }
}

void DrawLegend(const render::ViewOptions& options, float width) {
  const float range = options.slice_range;
  ImGui::Dummy({width, Px(14)});
  Rect line = ItemRect();
  const std::string top = fmt::format("{} m/s", ShortNumber(range, 2));
  if (options.slice_coloring == render::SliceColoring::kMagnitude) {
    DrawTextIn(line.CutLeft(Px(14)), "0", color::kMuted, 0, Font::kSmall);
    DrawTextIn(line.CutRight(TextWidth(top, Font::kSmall) + Px(6)), top, color::kMuted, 1,
               Font::kSmall);
    return DrawRamp(line.Inset(Px(2)), glm::vec3(0), {range, 0, 0}, options);
  }
  DrawTextIn(line.CutRight(TextWidth("±" + top, Font::kSmall) + Px(4)), "±" + top, color::kMuted, 1,
             Font::kSmall);
  const float each = std::floor(line.width() / 3);
  for (int axis = 0; axis < 3; ++axis) {
    Rect part = line.CutLeft(each);
    part.CutRight(Px(4));
    DrawTextIn(part.CutLeft(Px(10)), std::string(1, "XYZ"[axis]), color::kMuted, 0, Font::kSmall);
    glm::vec3 strongest(0);
    strongest[axis] = range;
    DrawRamp(part.Inset(Px(2)), -strongest, strongest, options);
  }
}

}  // namespace

void DrawSlicePanel(const v1::Frame& frame, const ViewSettings& view, const Lens& lens,
                    bool pointing) {
  const bool flat = view.slice_place != SlicePlace::kWorld;
  const float roomy = std::clamp(lens.area.height() - Px(130), Px(216), Px(400));
  const float width = flat && frame.slices_size() > 1 ? roomy : Px(216);
  BeginFloating("slices", {lens.area.min.x + Px(10), lens.area.max.y - Px(10)}, {0, 1});
  std::optional<glm::vec3> wind;
  if (flat) wind = DrawFlatSlices(frame, view.drawn, width);
  if (pointing && view.slice_place != SlicePlace::kFlat) wind = WindUnderMouse(frame, lens);
  ImGui::Dummy({width, Px(14)});
  const std::string text = wind ? fmt::format("{:.2f} m/s   ({:.1f}, {:.1f}, {:.1f})",
                                              glm::length(*wind), wind->x, wind->y, wind->z)
                                : "Wind from motors";
  DrawTextIn(ItemRect(), text, wind ? color::kText : color::kMuted, 0, Font::kSmall);
  NameText("slice.value", text);
  DrawLegend(view.drawn, width);
  ImGui::End();
}

}  // namespace squall::ui
