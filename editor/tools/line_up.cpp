#include "editor/tools/line_up.h"

#include <algorithm>
#include <cmath>

#include "client/render/framing.h"
#include "client/render/placement.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/theme.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/assets/model.h"
#include "common/bend/fit.h"
#include "common/scene/access.h"
#include "common/scene/schema.h"

namespace squall::ui {
namespace {

constexpr std::string_view kAtRest = "rest";
constexpr std::string_view kAsSource = "source";
constexpr std::string_view kAsCards = "cards";

std::string CopyName(std::string_view label) { return fmt::format("line-up {}", label); }

const auto& NamedSpeeds() {
  return ParamOf(*FindField(*v1::Ambient::descriptor(), "speed")).named();
}

std::vector<std::string> CopiesIn(const v1::Scene& scene) {
  std::vector<std::string> names = {CopyName(kAtRest), CopyName(kAsSource), CopyName(kAsCards)};
  for (const v1::NamedValue& speed : NamedSpeeds()) names.push_back(CopyName(speed.name()));
  std::erase_if(names, [&](const std::string& name) { return !scene.instances().contains(name); });
  return names;
}

// The row runs downwind and is seen from the side, where leaning shows best.
void ShowCopies(Document& document, const std::string& model,
                const std::vector<std::pair<std::string, double>>& speeds) {
  if (document.link().status().playback())
    return document.notices().Tell("This needs the live stage.");
  const v1::Scene& scene = document.scene().view().effective();
  const v1::Model* const settings = FindEntity(scene.models(), model);
  if (settings == nullptr) return document.notices().Tell("Select a model or an instance first.");
  const auto asset = document.workspace().assets()->Model(settings->asset());
  if (!asset.ok()) return document.notices().Tell("The model is still on its way.");
  const ModelBounds bounds =
      render::InMetres(BoundsOf(**asset), FitOf(**asset, HeightOf(*settings)));
  const glm::dvec3 size = bounds.size();
  const double width = std::max(size.x, size.z);
  const double spacing = std::max(width * 1.1, size.y * 0.6);
  const glm::dvec3 wind = ToVector(scene.ambient().direction());
  const glm::dvec3 along = render::UnitOr({wind.x, 0, wind.z}, {1, 0, 0});
  const glm::dvec3 middle = document.SpotForNew() + glm::dvec3(0, std::max(0.0F, -bounds.min.y), 0);
  const double ground = document.viewport().GroundAt(middle);

  v1::Edit edit = EndOfLineUp(scene);
  edit.set_teleport(true);
  const double half_row = spacing * static_cast<double>(speeds.size() - 1) / 2;
  double offset = -half_row;
  for (const auto& [label, speed] : speeds) {
    v1::Instance copy;
    copy.set_model(model);
    copy.set_solo(true);
    copy.set_wind_speed(speed);
    copy.set_detail(label == kAsCards ? v1::Instance::CARDS : v1::Instance::SOURCE);
    SetVector(copy.mutable_position(), middle + along * std::exchange(offset, offset + spacing));
    *edit.add_changes() = SetChange(JoinPath("instances", CopyName(label)), GroupToValue(copy));
  }
  document.Perform(std::move(edit));

  // The view gets squarer when the drawer is closed.
  constexpr double kWidestAspect = 1.35;
  render::Camera camera{.target = middle + glm::dvec3(0, ground + bounds.min.y + size.y / 2, 0),
                        .fov_degrees = 30};
  const glm::dvec2 slope =
      render::HalfViewAtOneMetre(camera, std::min(document.viewport().aspect(), kWidestAspect));
  const double distance = std::max((half_row + spacing * 0.8) / slope.x, size.y * 0.7 / slope.y);
  camera.position = camera.target + glm::dvec3(-along.z, 0.1, along.x) * (distance + width / 2);
  document.viewport().Visit(camera);
}

const v1::InstanceState* FindCopy(const v1::Frame& frame, std::string_view label) {
  const auto found =
      std::ranges::find(frame.instances(), CopyName(label), &v1::InstanceState::name);
  return found == frame.instances().end() ? nullptr : &*found;
}

}  // namespace

void ToggleLineUp(Document& document) {
  const std::vector<std::string> copies = CopiesIn(document.scene().view().effective());
  if (copies.size() > 2 && !document.link().status().playback()) return EndLineUp(document);
  std::vector<std::pair<std::string, double>> speeds;
  for (const v1::NamedValue& speed : NamedSpeeds())
    speeds.emplace_back(speed.name(), speed.value());
  ShowCopies(document, document.SelectedModel(), speeds);
}

void ShowAtRest(Document& document, const std::string& model) {
  ShowCopies(document, model, {{std::string(kAtRest), 0}});
}

void ShowBesideCluster(Document& document, const std::string& model) {
  const double speed = document.scene().view().effective().ambient().speed();
  ShowCopies(document, model, {{std::string(kAsSource), speed}, {std::string(kAsCards), speed}});
}

bool IsBesideCluster(const v1::Scene& effective, const std::string& model) {
  const v1::Instance* const copy = FindEntity(effective.instances(), CopyName(kAsCards));
  return copy != nullptr && copy->model() == model;
}

const v1::InstanceState* FindCopyAtRest(const v1::Frame& frame) { return FindCopy(frame, kAtRest); }

v1::Edit EndOfLineUp(const v1::Scene& effective) {
  v1::Edit edit;
  for (const std::string& name : CopiesIn(effective)) {
    *edit.add_changes() = RemoveChange(JoinPath("instances", name));
  }
  return edit;
}

void EndLineUp(Document& document) {
  v1::Edit edit = EndOfLineUp(document.scene().view().effective());
  if (!edit.changes().empty()) document.Perform(std::move(edit));
  document.viewport().ComeBack();
}

void DrawLineUpLabels(const Lens& lens, Document& document) {
  const auto& instances = document.scene().view().effective().instances();
  for (const v1::NamedValue& speed : NamedSpeeds()) {
    const v1::Instance* const copy = FindEntity(instances, CopyName(speed.name()));
    if (copy == nullptr) continue;
    const glm::dvec3 place = ToVector(copy->position());
    if (const auto foot = lens.ToScreen({place.x, document.viewport().GroundAt(place), place.z})) {
      DrawTag(*foot + ImVec2(0, Px(14)), Caption(speed.name()), color::kText, {0.5F, 0});
      DrawTag(*foot + ImVec2(0, Px(34)), fmt::format("{} m/s", speed.value()), color::kMuted,
              {0.5F, 0});
    }
  }
  for (const std::string_view label : {kAsSource, kAsCards}) {
    const v1::Instance* const copy = FindEntity(instances, CopyName(label));
    if (copy == nullptr) continue;
    const glm::dvec3 place = ToVector(copy->position());
    if (const auto foot = lens.ToScreen({place.x, document.viewport().GroundAt(place), place.z}))
      DrawTag(*foot + ImVec2(0, Px(14)), Caption(label), color::kText, {0.5F, 0});
  }
}

void DrawLineUpBar(const Rect& view_area, Document& document) {
  const v1::Scene& scene = document.scene().view().effective();
  const std::vector<std::string> copies = CopiesIn(scene);
  const bool is_live = !document.link().status().playback();
  if (!is_live || (copies.empty() && document.scene().settled())) document.viewport().ComeBack();
  if (!is_live || copies.empty()) return;
  BeginFloating("line-up", {view_area.max.x - Px(10), view_area.min.y + Px(54)}, {1, 0});
  const std::string& model = scene.instances().at(copies.front()).model();
  const char* const winds = copies.size() > 1 ? "at each speed" : "at rest";
  Label(fmt::format("  {} {}", model, IsBesideCluster(scene, model) ? "and its cluster" : winds));
  ImGui::SameLine();
  if (Button("line_up.end", {.text = "Back to the scene", .on = true}) || Pressed(key::kEscape)) {
    EndLineUp(document);
  }
  ImGui::End();
}

}  // namespace squall::ui
