#include "editor/tools/pinner.h"

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/theme.h"
#include "common/frame/cloth_nodes.h"
#include "common/scene/access.h"
#include "editor/tools/picking.h"

namespace squall::ui {
namespace {

// Returns the one that the mouse is on.
std::optional<uint32_t> DrawNodes(const v1::ClothState& cloth, const ClothPattern& pattern,
                                  const Pointer& pointer) {
  constexpr size_t kMostFreeNodesDrawn = 3000;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  std::optional<uint32_t> aimed;
  ImVec2 aimed_spot;
  float nearest = Px(14);
  for (uint32_t node = 0; node < pattern.size(); ++node) {
    const auto spot = pointer.lens.ToScreen(ToVector(cloth.placement().position()) +
                                            glm::dvec3(NodesIn(cloth)[node]));
    if (!spot) continue;
    if (pattern.nodes[node].limit == 0) {
      list.AddCircleFilled(*spot, Px(4), color::kWhatIf, 8);
    } else if (pattern.size() <= kMostFreeNodesDrawn) {
      list.AddRectFilled(*spot - ImVec2(Px(1), Px(1)), *spot + ImVec2(Px(1), Px(1)), color::kText);
    }
    if (node + 1 == pattern.size()) NameRect("pinner.last", Rect::Around(*spot, Px(2)));
    if (const float distance = Length(*spot - ImGui::GetMousePos());
        pointer.hovering && distance < nearest) {
      std::tie(aimed, aimed_spot, nearest) = std::tuple(node, *spot, distance);
    }
  }
  if (aimed) list.AddCircle(aimed_spot, Px(7), color::kWhatIf, 16, Px(2));
  return aimed;
}

// The cloth's rules once that node is the other way. An earlier click on it is taken back.
Value RulesToggling(uint32_t node, const v1::Cloth& cloth, const ClothPattern& pattern) {
  const PointTree tree(pattern.sheet.points);
  const bool is_held = pattern.nodes[node].limit == 0;
  std::vector<v1::Pin> rules(cloth.pins().begin(), cloth.pins().end());

  const size_t taken_back = std::erase_if(rules, [&](const v1::Pin& rule) {
    return !rule.has_edge() && !rule.has_size() && !rule.has_radius() && rule.joint().empty() &&
           rule.free() != is_held && rule.max_distance() == 0 &&
           tree.Nearest(ToVector(rule.position()), 1).front().index == node;
  });
  if (taken_back == 0) {
    // The first that holds would otherwise take the place of the edge that it hangs by.
    if (!is_held && HangsByItsTop(cloth)) rules.emplace(rules.begin())->set_edge(v1::Pin::TOP);
    SetVector(rules.emplace_back().mutable_position(),
              glm::round(glm::dvec3(pattern.sheet.points[node]) * 1e4) / 1e4 + 0.0);
    rules.back().set_free(is_held);
  }
  Value list;
  for (v1::Pin& rule : rules) {
    if (!rule.free()) rule.clear_free();
    if (rule.max_distance() == 0) rule.clear_max_distance();
    *list.mutable_list_value()->add_values() = GroupToValue(rule);
  }
  return list;
}

}  // namespace

void Pinner::Use(const Pointer& pointer, Document& document) {
  const std::shared_ptr<const v1::SceneView> view = document.scene().shared_view();
  const Subject subject = document.HasEntitySelected() ? document.selection().back() : Subject();
  const auto& states = document.link().frame().cloths();
  const auto state = std::ranges::find(states, subject.name, &v1::ClothState::name);
  const v1::Cloth* const cloth = FindEntity(view->effective().cloths(), subject.name);
  std::optional<uint32_t> aimed;
  if (subject.field_number == v1::Scene::kClothsFieldNumber && cloth != nullptr &&
      state != states.end()) {
    pattern_ =
        patterns_.Of(*cloth, view->effective(), *document.workspace().assets()).value_or(nullptr);
    patterns_.DropUnused();
    if (pattern_ != nullptr && pattern_->size() == NodesIn(*state).size())
      aimed = DrawNodes(*state, *pattern_, pointer);
  }
  if (!pointer.clicked) return;
  if (!aimed) return SelectUnderMouse(pointer.lens, document);
  const Value rules = RulesToggling(*aimed, *cloth, *pattern_);
  const std::string path = JoinPath(subject.path(), "pins");
  v1::Edit edit;
  *edit.add_changes() = rules.has_list_value() ? SetChange(path, rules) : RemoveChange(path);
  document.edits().Make(
      (pattern_->nodes[*aimed].limit == 0 ? "Free a node of " : "Pin a node of ") + subject.name,
      edit);
}

}  // namespace squall::ui
