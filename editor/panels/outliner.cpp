#include "editor/panels/outliner.h"

#include <algorithm>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/base/text.h"
#include "editor/panels/add_menu.h"
#include "editor/panels/idle_motors.h"
#include "editor/panels/subject_look.h"

namespace squall::ui {
namespace {

// What the entity refers to first, such as an instance's model or a motor's parent.
std::string ReferenceOf(const Message& entity) {
  const Descriptor& type = *entity.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    const Field& field = *type.field(i);
    if (field.is_repeated() || ParamOf(field).refers_to().empty()) continue;
    std::string name = entity.GetReflection()->GetString(entity, &field);
    if (!name.empty()) return name;
  }
  return {};
}

bool IsSet(const Message* entity, const char* flag) {
  const Field* const field =
      entity != nullptr ? FindField(*entity->GetDescriptor(), flag) : nullptr;
  return field != nullptr && entity->GetReflection()->GetBool(*entity, field);
}

// Mute and solo, over the right end of the last row. Returns whether the mouse is on one.
bool DrawSwitches(Document& document, const Subject& subject, const Message& entity) {
  struct Switch {
    const char* flag;
    std::string_view letter;
    std::string_view verb;
  };
  const bool hovered = ImGui::IsItemHovered();
  Rect rest = ItemRect().Inset(Px(2));
  bool taken = false;
  for (const auto& [flag, letter, verb] :
       {Switch{"solo", "S", "Solo"}, Switch{"muted", "M", "Mute"}}) {
    const Rect box = rest.CutRight(rest.height());
    rest.CutRight(Px(2));
    const std::string path = JoinPath(subject.path(), flag);
    NameRect("outliner." + path, box);
    const bool on = IsSet(&entity, flag);
    if (!on && !hovered) continue;
    ImGui::GetWindowDrawList()->AddRectFilled(box.min, box.max,
                                              on ? color::kWhatIf : color::kHovered, Px(3));
    DrawTextIn(box, letter, on ? color::kBackdrop : color::kText, 0.5F, Font::kSmall);
    if (!hovered || !box.Contains(ImGui::GetMousePos())) continue;
    taken = true;
    Tip(fmt::format("{}. {}", verb, ParamOf(*FindField(*entity.GetDescriptor(), flag)).help()));
    if (!ImGui::IsMouseClicked(ImGuiMouseButton_Left)) continue;
    v1::Edit edit;
    *edit.add_changes() = on ? RemoveChange(path) : SetChange(path, BoolValue(true));
    document.edits().Make(fmt::format("{} {}{}", verb, subject.name, on ? " off" : ""), edit);
  }
  return taken;
}

// A stripe at the left of the last row, if someone else has selected it.
void DrawOthersChoice(Document& document, const std::string& path) {
  for (const v1::Person& person : document.workspace().main().others()) {
    if (std::ranges::find(person.selection(), path) == person.selection().end()) continue;
    const Rect stripe = ItemRect().Inset(Px(3)).CutLeft(Px(3));
    ImGui::GetWindowDrawList()->AddRectFilled(stripe.min, stripe.max, color::kMark, Px(2));
    return Tip("Selected by " + person.name());
  }
}

}  // namespace

void Outliner::Draw(Document& document) {
  const ButtonLook add{.text = "Add", .icon = Icon::kPlus, .on = true};
  const std::string search_before = search_;
  if (std::exchange(focus_search_, false)) FocusNextField();
  TextField("outliner.search", search_, "Search", -ButtonWidth(add) - Px(6));
  ImGui::SameLine();
  if (BeginMenuButton("add", add)) {
    DrawAddMenu(document);
    ImGui::EndPopup();
  }

  if (std::exchange(read_view_, document.scene().shared_view()) != document.scene().shared_view()) {
    lines_are_stale_ |= ReadNames(read_view_->authored());
  }
  if (std::exchange(lines_are_stale_, false) || search_ != search_before) ListLines();

  ImGui::BeginChild("lines");
  Reveal(document);
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(lines_.size()), ImGui::GetFrameHeight());
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      ImGui::PushID(i);
      lines_[i].is_heading() ? DrawHeading(lines_[i]) : DrawSubject(document, i);
      ImGui::PopID();
    }
  }
  if (lines_.empty()) Label("Nothing has that name.", color::kFaint);
  DrawContextMenu(document);
  ImGui::EndChild();
}

bool Outliner::ReadNames(const v1::Scene& scene) {
  bool changed = false;
  for (const Section& section : Sections()) {
    std::vector<std::string>& names = names_[section.field->number()];
    // Most edits change a value, and looking is much quicker than sorting.
    const auto is_there = [&](const std::string& name) {
      return section.find(scene, name) != nullptr;
    };
    if (names.size() == section.size(scene) && std::ranges::all_of(names, is_there)) continue;
    names = section.names(scene);
    changed = true;
  }
  return changed;
}

void Outliner::ListLines() {
  const std::string wanted = ToLower(Trim(search_));
  const auto matches = [&](const std::string& name) {
    return wanted.empty() || ToLower(name).find(wanted) != std::string::npos;
  };
  lines_.clear();
  for (const Field* field : FieldsOf(*v1::Scene::descriptor())) {
    if (IsGroup(*field) && !field->is_map() && matches(field->name())) {
      lines_.push_back({field->number()});
    }
  }
  if (matches(TitleOf(kSceneSettings))) lines_.push_back({kSceneSettings.field_number});
  for (const Section& section : Sections()) {
    const int number = section.field->number();
    const std::vector<std::string>& names = names_[number];
    if (std::ranges::none_of(names, matches)) continue;
    lines_.push_back({number, &section});
    if (folded_.contains(number) && wanted.empty()) continue;
    for (const std::string& name : names) {
      if (matches(name)) lines_.push_back({number, &section, &name});
    }
  }
}

// Scrolls to what has been selected elsewhere, once it is in the list.
void Outliner::Reveal(Document& document) {
  if (!document.HasEntitySelected() || revealed_ == document.selection().back()) return;
  const Subject& subject = document.selection().back();
  if (folded_.erase(subject.field_number) > 0) ListLines();
  const auto line = std::ranges::find_if(lines_, [&](const Line& other) {
    return other.field_number == subject.field_number && other.name != nullptr &&
           *other.name == subject.name;
  });
  if (line == lines_.end()) return;
  revealed_ = subject;
  const float top = (line - lines_.begin()) * ImGui::GetFrameHeight();
  const float lowest = top + ImGui::GetFrameHeight() - ImGui::GetWindowHeight();
  ImGui::SetScrollY(std::max(std::min(ImGui::GetScrollY(), top), lowest));
  RedrawAfter(0);
}

void Outliner::DrawHeading(const Line& line) {
  const bool folded = folded_.contains(line.field_number);
  const Field& field = *line.section->field;
  if (Row("outliner." + field.name(), {.text = Caption(field.name()),
                                       .icon = folded ? Icon::kFolded : Icon::kUnfolded,
                                       .detail = std::to_string(names_[line.field_number].size()),
                                       .tint = color::kMuted,
                                       .font = Font::kBold})) {
    if (folded_.erase(line.field_number) == 0) folded_.insert(line.field_number);
    lines_are_stale_ = true;
  }
  Tip(ParamOf(field).help());
}

void Outliner::DrawSubject(Document& document, int index) {
  const Subject subject = lines_[index].subject();
  if (renaming_ == subject) return DrawRenameField(document);
  const Message* const entity = FindSubject(read_view_->effective(), subject);
  const std::string path = subject == kSceneSettings ? "settings" : subject.path();
  const bool switchable =
      entity != nullptr && FindField(*entity->GetDescriptor(), "solo") != nullptr;
  const bool muted = IsSet(entity, "muted");
  const std::string_view idle =
      subject.field_number == v1::Scene::kMotorsFieldNumber
          ? WhyIdle(subject.name, document.link().frame(), read_view_->effective())
          : "";
  const std::string detail = !idle.empty()       ? "reaches nothing"
                             : entity != nullptr ? ReferenceOf(*entity)
                                                 : "";
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const bool shows_switches =
      switchable &&
      (muted || IsSet(entity, "solo") ||
       ImGui::IsMouseHoveringRect(corner, corner + ImVec2(FLT_MAX, ImGui::GetFrameHeight())));
  const bool clicked =
      Row("outliner." + path, {.text = TitleOf(subject),
                               .icon = IconOf(subject.field_number),
                               .detail = shows_switches ? "" : std::string_view(detail),
                               .on = document.IsSelected(subject),
                               .tint = muted          ? color::kFaint
                                       : idle.empty() ? color::kText
                                                      : color::kWhatIf,
                               .indent = subject.name.empty() ? 0 : Px(12)});
  if (switchable && DrawSwitches(document, subject, *entity)) return;
  DrawOthersChoice(document, path);
  if (!idle.empty()) {
    Tip(idle);
    NameText("idle." + path, idle);
  }
  if (clicked) Choose(document, index);
  if (!ImGui::IsItemHovered() || subject.name.empty()) return;
  if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) document.FrameSelection();
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Right) && !document.IsSelected(subject)) {
    document.Select({subject});
  }
}

void Outliner::Choose(Document& document, int index) {
  const Subject subject = lines_[index].subject();
  const ImGuiIO& io = ImGui::GetIO();
  if (io.KeyCtrl) return document.ToggleSelected(subject);
  if (!io.KeyShift || subject.name.empty() || !document.HasEntitySelected()) {
    return document.Select({subject});
  }
  const auto anchor = std::ranges::find(lines_, document.selection().front(), &Line::subject);
  const int from = anchor == lines_.end() ? index : static_cast<int>(anchor - lines_.begin());
  const int step = from < index ? 1 : -1;
  std::vector<Subject> range;
  for (int i = from; i != index + step; i += step) {
    if (lines_[i].name != nullptr) range.push_back(lines_[i].subject());
  }
  document.Select(std::move(range));
}

void Outliner::BeginRename(Document& document) {
  if (!document.HasEntitySelected()) return;
  renaming_ = document.selection().back();
  new_name_ = document.selection().back().name;
  revealed_.reset();
  focus_rename_ = true;
  HoldInput();
}

void Outliner::DrawRenameField(Document& document) {
  if (std::exchange(focus_rename_, false)) FocusNextField();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
  TextField("outliner.name", new_name_, "Name", -1);
  ImGui::PopStyleVar();
  if (ImGui::IsItemActive() || InputIsHeld()) return;
  if (const std::optional<Subject> subject = std::exchange(renaming_, std::nullopt)) {
    document.RenameEntity(*subject, std::string(Trim(new_name_)));
  }
}

void Outliner::DrawContextMenu(Document& document) {
  if (!document.HasEntitySelected() || !ImGui::BeginPopupContextWindow("actions")) return;
  if (MenuRow("outliner.frame", {.text = "Look at", .detail = "F"})) document.FrameSelection();
  if (MenuRow("outliner.rename", {.text = "Rename", .detail = "F2"})) BeginRename(document);
  if (MenuRow("outliner.duplicate", {.text = "Duplicate", .detail = "Ctrl+D"})) {
    document.DuplicateSelection();
  }
  if (MenuRow("outliner.delete", {.text = "Delete", .detail = "Delete"}))
    document.RemoveSelection();
  ImGui::EndPopup();
}

}  // namespace squall::ui
