#include "client/viewer/view/trample_panel.h"

#include "client/render/trample_map.h"
#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "common/scene/schema.h"

namespace squall::ui {
namespace {

constexpr int kShownCells = 80;
constexpr ImU32 kHeldColor = IM_COL32(255, 110, 90, 255),
                kFadingColor = IM_COL32(120, 235, 120, 255);

// The cell, from the field's corner, that it stays around.
glm::ivec2 MiddleCell(const v1::Frame& frame, const v1::Scene& scene) {
  const std::string& followed =
      scene.trample().follow().empty() ? scene.volume().follow() : scene.trample().follow();
  const auto actor = std::ranges::find(frame.actors(), followed, &v1::ActorState::name);
  const glm::dvec3 place = ToVector(actor != frame.actors().end() ? actor->placement().position()
                                                                  : scene.trample().center());
  const v1::TrampleState& field = frame.trample();
  return glm::clamp(glm::dvec2(place.x, place.z) / field.cell_size() -
                        glm::dvec2(field.first_x(), field.first_z()),
                    0.0, 1.0 * field.cells());
}

Rect NextPlate(ImVec2 size) {
  ImGui::Dummy(size);
  ImGui::GetWindowDrawList()->AddRectFilled(ItemRect().min, ItemRect().max, IM_COL32_BLACK);
  return ItemRect();
}

void DrawFromAbove(const render::TrampleCells& cells, float ceiling, const glm::ivec2& first,
                   int axis, float side) {
  const Rect plate = NextPlate({side, side});
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto corner = [&](int x, int z) {
    return plate.min + ImVec2(static_cast<float>(x), static_cast<float>(z)) * (side / kShownCells);
  };
  for (int z = 0; z < kShownCells; ++z) {
    for (int x = 0; x < kShownCells; ++x) {
      const glm::vec2 depths = cells.At(first.x + x, first.y + z) / ceiling;
      if (depths.x > 0)
        list.AddRectFilled(corner(x, z), corner(x + 1, z + 1), ImColor(depths.x, depths.y, 0.0F));
    }
  }
  const ImVec2 half = axis == 0 ? ImVec2(side / 2, 0) : ImVec2(0, side / 2);
  list.AddLine(plate.center() - half, plate.center() + half, Faded(color::kText, 0.4F));
}

void DrawSection(const render::TrampleCells& cells, float ceiling, const glm::ivec2& first,
                 int axis, float side) {
  const Rect plate = NextPlate({side, Px(70)}).Inset(Px(2));
  for (const int channel : {0, 1}) {
    std::array<ImVec2, kShownCells> points;
    for (int i = 0; i < kShownCells; ++i) {
      glm::ivec2 cell = first + kShownCells / 2;
      cell[axis] = first[axis] + i;
      points[i] = plate.min + ImVec2(plate.width() * (static_cast<float>(i) + 0.5F) / kShownCells,
                                     plate.height() * cells.At(cell.x, cell.y)[channel] / ceiling);
    }
    ImGui::GetWindowDrawList()->AddPolyline(points.data(), kShownCells,
                                            channel == 0 ? kHeldColor : kFadingColor, 0, Px(3) / 2);
  }
}

}  // namespace

void DrawTramplePanel(const Rect& view_area, const v1::Frame& frame, const v1::Scene& scene,
                      int& axis) {
  constexpr std::array<std::string_view, 2> kAxes = {"X", "Z"};
  const v1::TrampleState& field = frame.trample();
  BeginFloating("trample", {view_area.max.x - Px(8), view_area.min.y + Px(52)}, {1, 0});
  if (field.cell_size() > 0 && field.ceiling() > 0) {
    const render::TrampleCells cells(field, false);
    const glm::ivec2 first = MiddleCell(frame, scene) - kShownCells / 2;
    const float side = std::clamp(view_area.height() - Px(200), Px(160), Px(240));
    Text(fmt::format("Trampling, {:.3g} m across", kShownCells * field.cell_size()), color::kMuted,
         Font::kSmall);
    DrawFromAbove(cells, field.ceiling(), first, axis, side);
    NameItem("trample.above");
    DrawSection(cells, field.ceiling(), first, axis, side);
    Segments("trample.axis", kAxes, axis, Px(56));
    for (const auto& [name, tint] :
         {std::pair("held", kHeldColor), std::pair("fading", kFadingColor)}) {
      ImGui::SameLine();
      Label(name, tint, Font::kSmall);
    }
  } else {
    Text("Trampling is off", color::kMuted, Font::kSmall);
  }
  ImGui::End();
}

}  // namespace squall::ui
