#include "editor/tools/picking.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <limits>

#include "client/render/framing.h"
#include "client/viewer/ui/theme.h"
#include "common/scene/access.h"

namespace squall::ui {
namespace {

bool RayMeetsBox(const glm::dvec3& from, const glm::dvec3& ray, const glm::dvec3& min,
                 const glm::dvec3& max) {
  double enter = 0;
  double leave = std::numeric_limits<double>::infinity();
  for (int axis = 0; axis < 3; ++axis) {
    const double pace = ray[axis] == 0 ? 1e-30 : ray[axis];
    const double first = (min[axis] - from[axis]) / pace;
    const double second = (max[axis] - from[axis]) / pace;
    enter = std::max(enter, std::min(first, second));
    leave = std::min(leave, std::max(first, second));
  }
  return enter <= leave;
}

bool IsOutlined(const render::Entity& entity, const render::ViewOptions& drawn) {
  return (entity.section != "motors" || drawn.motors) &&
         (entity.section != "probes" || drawn.probes) &&
         (entity.section != "zones" || drawn.zones) &&
         (entity.section != "obstacles" || drawn.obstacles);
}

}  // namespace

std::vector<Hit> HitsUnderMouse(const Lens& lens, Document& document) {
  const v1::SceneView& view = document.scene().view();
  std::vector<render::EntityBox> boxes = render::EntityBoxes(
      {document.link().frame(), view.effective(), *document.workspace().assets()});
  const glm::dvec3& eye = lens.camera.position;
  const glm::dvec3 ray = lens.RayThrough(ImGui::GetMousePos());
  std::erase_if(boxes, [&](const render::EntityBox& box) {
    const double slack = lens.MetresPerPixel((box.min + box.max) / 2.0) * Px(4);
    return !IsOutlined(box.entity, document.viewport().view().drawn) ||
           !RayMeetsBox(eye, ray, box.min - slack, box.max + slack);
  });
  // Of things that are alike in size, the nearer comes first.
  std::ranges::sort(boxes, {}, [&](const render::EntityBox& box) {
    return glm::distance(box.min, box.max) * glm::distance(eye, (box.min + box.max) / 2.0);
  });
  std::vector<Hit> hits;
  for (const render::EntityBox& box : boxes) {
    const Section* const section = SectionNamed(box.entity.section);
    if (section == nullptr || section->find(view.authored(), box.entity.name) == nullptr) continue;
    hits.push_back({{section->field->number(), box.entity.name},
                    eye + ray * glm::dot((box.min + box.max) / 2.0 - eye, ray)});
  }
  return hits;
}

void SelectUnderMouse(const Lens& lens, Document& document) {
  const std::vector<Hit> hits = HitsUnderMouse(lens, document);
  const bool adds = ImGui::GetIO().KeyCtrl || ImGui::GetIO().KeyShift;
  if (hits.empty()) return adds ? void() : document.Select({});
  if (adds) return document.ToggleSelected(hits.front().subject);
  auto next =
      std::ranges::find_if(hits, [&](const Hit& hit) { return document.IsSelected(hit.subject); });
  if (next == hits.end() || ++next == hits.end()) next = hits.begin();
  document.Select({next->subject});
}

}  // namespace squall::ui
