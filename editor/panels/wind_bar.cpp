#include "editor/panels/wind_bar.h"

#include <array>
#include <glm/geometric.hpp>
#include <numbers>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/scene/access.h"

namespace squall::ui {
namespace {

struct BeaufortRow {
  double from;  // m/s
  std::string_view name;
  std::string_view look;
};

constexpr std::array<BeaufortRow, 13> kBeaufortScale = {{
    {0, "calm", "Nothing stirs, and smoke goes straight up."},
    {0.3, "light air", "Smoke drifts, but leaves hang still."},
    {1.6, "light breeze", "Leaves rustle."},
    {3.4, "gentle breeze", "Leaves and twigs never rest; light flags stand out."},
    {5.5, "moderate breeze", "Small branches move, and dust lifts."},
    {8.0, "fresh breeze", "Small trees in leaf sway."},
    {10.8, "strong breeze", "Large branches move."},
    {13.9, "near gale", "Whole trees move."},
    {17.2, "gale", "Twigs snap, and walking is hard."},
    {20.8, "strong gale", "Branches break."},
    {24.5, "storm", "Trees bend hard, and some fall."},
    {28.5, "violent storm", "Damage is everywhere."},
    {32.7, "hurricane", "Little stays standing."},
}};

const Subject kAmbientSubject{v1::Scene::kAmbientFieldNumber};

void SetAmbient(Document& document, const std::string& path, Value value, uint64_t gesture) {
  v1::Edit edit;
  *edit.add_changes() = SetChange(path, std::move(value));
  document.edits().Make("Set " + path, edit, {.gesture = gesture});
}

// Up on the dial is away from the camera, so the arrow points the way that things lean.
void DrawDirectionDial(const Rect& box, Document& document, const glm::dvec3& direction) {
  const glm::dvec3 right = render::AxesOf(document.viewport().rig().camera())[0];
  const glm::dvec3 toward(-right.z, 0, right.x);
  ImGui::SetCursorScreenPos(box.min);
  ImGui::InvisibleButton("dial", box.size());
  NameItem("wind.direction");
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  Tip("Where the wind blows to, as seen from above with the camera at the bottom. Drag it.");
  const ImVec2 pull = ImGui::GetMousePos() - box.center();
  if (ImGui::IsItemActive() && Length(pull) > Px(3)) {
    const glm::dvec3 wanted = right * (1.0 * pull.x) + toward * (1.0 * pull.y);
    constexpr double kNotch = std::numbers::pi / 36;
    const double angle = std::round(std::atan2(wanted.z, wanted.x) / kNotch) * kNotch;
    const glm::dvec3 level(std::cos(angle), 0, std::sin(angle));
    const glm::dvec3 rounded = glm::round(level * 1000.0) / 1000.0 + 0.0;
    if (rounded != direction) {
      SetAmbient(document, "ambient.direction", VectorValue(rounded), DragGesture());
    }
  }

  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float radius = box.width() / 2;
  list.AddCircleFilled(box.center(), radius, lit ? color::kHovered : color::kField, 32);
  ImVec2 along(glm::dot(direction, right), glm::dot(direction, toward));
  if (Length(along) < 1e-6F) return list.AddCircleFilled(box.center(), Px(3), color::kAccent);
  along = along * (radius * 0.78F / Length(along));
  const ImVec2 side = ImVec2(-along.y, along.x) * 0.5F;
  const ImVec2 notch = box.center() - along * 0.35F;
  list.AddTriangleFilled(box.center() + along, box.center() - along * 0.75F + side, notch,
                         color::kAccent);
  list.AddTriangleFilled(box.center() + along, notch, box.center() - along * 0.75F - side,
                         color::kText);
}

}  // namespace

Beaufort BeaufortOf(double metres_per_second) {
  int number = 0;
  while (number + 1 < std::ssize(kBeaufortScale) &&
         metres_per_second >= kBeaufortScale[number + 1].from) {
    ++number;
  }
  return {number, kBeaufortScale[number].name, kBeaufortScale[number].look};
}

float WindBarHeight() { return Px(44); }

void DrawWindBar(const Rect& area, Document& document) {
  BeginPanel("wind", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  const v1::Ambient ambient = document.scene().Effective(kAmbientSubject).ambient();
  ImGui::SetCursorScreenPos(
      {area.min.x + Px(10), std::round(area.center().y - ImGui::GetFrameHeight() / 2)});
  for (const v1::NamedValue& named :
       ParamOf(*FindField(*v1::Ambient::descriptor(), "speed")).named()) {
    if (Button("wind." + named.name(), {.text = Caption(named.name()),
                                        .tip = fmt::format("{} m/s everywhere", named.value()),
                                        .on = ambient.speed() == named.value()})) {
      SetAmbient(document, "ambient.speed", NumberValue(named.value()), 0);
    }
    ImGui::SameLine(0, Px(2));
  }
  Rect rest = area.Inset(Px(5));
  rest.min.x = ImGui::GetItemRectMax().x + Px(10);
  DrawDirectionDial(rest.CutLeft(rest.height()), document, ToVector(ambient.direction()));
  rest.CutLeft(Px(10));
  const ButtonLook uniform{
      .text = "Uniform",
      .tip = "Everything feels just this steady wind: no gusts, and nothing from motors.",
      .on = ambient.uniform()};
  const Rect toggle = rest.CutRight(ButtonWidth(uniform) + Px(4));
  ImGui::SetCursorScreenPos(
      {toggle.min.x, std::round(toggle.center().y - ImGui::GetFrameHeight() / 2)});
  if (Button("wind.uniform", uniform)) {
    SetAmbient(document, "ambient.uniform", BoolValue(!ambient.uniform()), 0);
  }
  rest.CutRight(Px(6));
  const Beaufort beaufort = BeaufortOf(ambient.speed());
  if (rest.width() > Px(40)) {
    DrawTextIn(rest.CutTop(rest.height() / 2),
               fmt::format("{:.3g} m/s  ·  Beaufort {}, {}", ambient.speed(), beaufort.number,
                           beaufort.name),
               color::kText);
    DrawTextIn(rest, beaufort.look, color::kMuted, 0, Font::kSmall);
  }
  ImGui::End();
}

}  // namespace squall::ui
