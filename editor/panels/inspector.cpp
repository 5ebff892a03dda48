#include "editor/panels/inspector.h"

#include <algorithm>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/keys.h"
#include "client/viewer/ui/number_field.h"
#include "client/viewer/ui/widgets.h"
#include "client/viewer/wording.h"
#include "common/base/text.h"
#include "common/scene/access.h"
#include "common/scene/scalars.h"
#include "editor/panels/subject_look.h"

namespace squall::ui {
namespace {

// More than these are still edited, but not read for every frame.
constexpr size_t kMostSubjectsCompared = 64;
constexpr int kMostElementsListed = 200;

int ElementCount(const Message* holder, const Field& field) {
  return holder == nullptr ? 0 : holder->GetReflection()->FieldSize(*holder, &field);
}

bool IsSetIn(const Message* holder, const Field& field) {
  if (field.is_repeated()) return ElementCount(holder, field) > 0;
  return holder != nullptr && holder->GetReflection()->HasField(*holder, &field);
}

Value ValueIn(const Message& holder, const Field& field) {
  Value value;
  if (!field.is_repeated()) return IsSetIn(&holder, field) ? LoadScalar(holder, field) : value;
  for (int i = 0; i < ElementCount(&holder, field); ++i) {
    *value.mutable_list_value()->add_values() = LoadScalar(holder, field, i);
  }
  return value;
}

unsigned PartsThatDiffer(const Value& a, const Value& b, bool is_vector) {
  if (!is_vector || IsNull(a) || IsNull(b)) return FormatValue(a) == FormatValue(b) ? 0 : 7;
  unsigned parts = 0;
  for (int i = 0; i < a.list_value().values_size(); ++i) {
    if (a.list_value().values(i).number_value() != b.list_value().values(i).number_value()) {
      parts |= 1U << i;
    }
  }
  return parts;
}

// Keys give some values in place of the fields of the same name.
bool IsKeyed(const Message& holder, const Field& field) {
  const Field* const keys = holder.GetDescriptor()->FindFieldByName("keys");
  if (keys == nullptr || !keys->is_repeated() || !IsGroup(*keys)) return false;
  const Field* const keyed = GroupType(*keys).FindFieldByName(field.name());
  for (int i = 0; keyed != nullptr && i < ElementCount(&holder, *keys); ++i) {
    if (IsSetIn(&holder.GetReflection()->GetRepeatedMessage(holder, keys, i), *keyed)) return true;
  }
  return false;
}

// "2 s  position, strength".
std::string Summarise(const Message& element) {
  if (const auto* motor = dynamic_cast<const v1::Motor*>(&element)) {
    return ToLower(v1::Motor::Kind_Name(motor->kind()) + ", " +
                   v1::Motor::Shape_Name(motor->shape()));
  }
  std::string text;
  for (const Field* field : FieldsOf(*element.GetDescriptor())) {
    if (!IsSetIn(&element, *field) || field->cpp_type() == Field::CPPTYPE_ENUM) continue;
    const Value value = IsGroup(*field) ? Value() : ValueIn(element, *field);
    if (!text.empty()) text += ", ";
    if (HasTrait(*field, v1::Param::REQUIRED) && value.has_number_value()) {
      text += fmt::format("{} {}", ShortNumber(value.number_value()), ParamOf(*field).unit());
    } else {
      text += value.has_string_value() ? value.string_value() : field->name();
    }
  }
  return text;
}

// A copy of the last, a little later. The first has only what it cannot do without.
Value NextElement(const Message& holder, const Field& field) {
  const int count = ElementCount(&holder, field);
  Value element = EmptyObject();
  if (count > 0) {
    element = GroupToValue(holder.GetReflection()->GetRepeatedMessage(holder, &field, count - 1));
  }
  auto& values = *element.mutable_struct_value()->mutable_fields();
  for (const Field* part : FieldsOf(GroupType(field))) {
    if (!HasTrait(*part, v1::Param::REQUIRED) || part->cpp_type() != Field::CPPTYPE_DOUBLE)
      continue;
    values[part->name()] =
        NumberValue(count > 0 ? values[part->name()].number_value() + 1 : ParamOf(*part).min());
  }
  if (count == 0 && &GroupType(field) == v1::TimelineEntry::descriptor()) {
    values["set"] = TextValue("ambient.speed");
    values["to"] = TextValue("breezy");
  }
  return element;
}

v1::Edit EditOf(v1::Change change) {
  v1::Edit edit;
  *edit.add_changes() = std::move(change);
  return edit;
}

}  // namespace

void Inspector::Draw() {
  const std::vector<Subject>& selection = document_.selection();
  subjects_.clear();
  for (auto it = selection.rbegin(); it != selection.rend(); ++it) {
    if (it->field_number == selection.back().field_number) subjects_.push_back(*it);
  }
  if (subjects_.empty()) {
    Paragraph("Choose something in the list or in the view, and its values show here.",
              color::kFaint);
  } else {
    DrawTitle(subjects_.front());
    ImGui::BeginChild("fields");
    DrawSubjects();
    ImGui::EndChild();
  }
  if (preset_subject_) DrawPresetDialog();

  if (held_ && !ImGui::IsMouseDown(ImGuiMouseButton_Left))
    request_ = std::exchange(held_, std::nullopt);
  if (std::optional<Request> request = std::exchange(request_, std::nullopt)) {
    document_.edits().Make(request->label, request->edit, request->options);
  }
}

void Inspector::DrawTitle(const Subject& shown) {
  const bool is_entity = !shown.name.empty();
  const std::string title = subjects_.size() > 1 ? DescribeSubjects(subjects_) : TitleOf(shown);
  const float room = ImGui::GetContentRegionAvail().x - (is_entity ? Px(34) : 0);
  ImGui::Dummy({room, ImGui::GetFrameHeight()});
  Rect line = ItemRect();
  DrawIcon(*ImGui::GetWindowDrawList(), IconOf(shown.field_number), line.CutLeft(Px(18)).center(),
           color::kAccent);
  line.CutLeft(Px(6));
  DrawTextIn(line.CutLeft(std::min(TextWidth(title, Font::kBold) + Px(8), line.width())), title,
             color::kText, 0, Font::kBold);
  NameText("inspector", title);
  if (is_entity && subjects_.size() == 1 && line.width() > Px(30)) {
    DrawTextIn(line, KindOf(shown.field()), color::kFaint);
  }
  if (is_entity) {
    ImGui::SameLine();
    DrawActions(shown);
  } else if (shown != kSceneSettings) {
    Paragraph(ParamOf(shown.field()).help(), color::kFaint);
  }
  ImGui::Separator();
}

void Inspector::DrawActions(const Subject& shown) {
  if (!BeginMenuButton("inspector.actions",
                       {.icon = Icon::kUnfolded, .tip = "Actions", .flat = true})) {
    return;
  }
  if (MenuRow("inspector.path", {.text = "Copy path"}))
    ImGui::SetClipboardText(shown.path().c_str());
  const bool has_presets =
      std::ranges::any_of(FieldsOf(GroupType(shown.field())),
                          [](const Field* field) { return HasTrait(*field, v1::Param::PRESET); });
  if (has_presets && MenuRow("inspector.preset", {.text = "Save as a preset…"})) {
    preset_subject_ = shown;
    preset_name_ = "my_" + shown.name;
    focus_preset_name_ = true;
  }
  if (MenuRow("inspector.duplicate", {.text = "Duplicate", .detail = "Ctrl+D"})) {
    document_.DuplicateSelection();
  }
  if (MenuRow("inspector.delete", {.text = "Delete", .detail = "Delete"}))
    document_.RemoveSelection();
  ImGui::EndPopup();
}

void Inspector::DrawPresetDialog() {
  BeginDialog("Save as a preset", Px(400));
  Paragraph("It goes in the folder \"presets\" beside the scene, and replaces any of that name.");
  if (!ImGui::IsWindowAppearing() && std::exchange(focus_preset_name_, false)) FocusNextField();
  bool save = TextField("preset.name", preset_name_, "Name", -1);
  Label("");
  AlignRight(Px(166));
  const bool cancel = Button("preset.cancel", {.text = "Cancel", .width = Px(80)}) ||
                      ImGui::IsKeyPressed(key::kEscape);
  ImGui::SameLine();
  save |= Button("preset.save", {.text = "Save", .on = true, .width = Px(80)});
  if (save && preset_subject_) document_.SaveAsPreset(*preset_subject_, preset_name_);
  if (save || cancel) preset_subject_.reset();
  EndDialog(save || cancel);
}

void Inspector::DrawSubjects() {
  const Subject& shown = subjects_.front();
  if (shown == kSceneSettings) {
    for (const Field* field : FieldsOf(*v1::Scene::descriptor())) {
      if (!IsGroup(*field)) DrawTopLevel(*field, false);
    }
    return;
  }
  if (shown.name.empty()) return DrawTopLevel(shown.field(), true);
  const SceneMirror& mirror = document_.scene();
  Holders holders;
  for (const Subject& subject : subjects_) {
    const Message* const effective = FindSubject(mirror.Effective(subject), subject);
    if (effective == nullptr) continue;
    holders.push_back({subject.path(), effective, FindSubject(mirror.Authored(subject), subject)});
  }
  if (holders.size() == 1 && subjects_.size() == 1 &&
      shown.field_number == v1::Scene::kEmittersFieldNumber)
    DrawEmitter(static_cast<const v1::Emitter&>(*holders.front().effective));
  holders.empty() ? Paragraph("The timeline has removed it by now.", color::kFaint)
                  : DrawFields(holders);
}

void Inspector::DrawEmitter(const v1::Emitter& emitter) {
  const std::string params = subjects_.front().path() + ".params";
  if (const auto made = emitter_rows_.Draw(subjects_.front(), emitter, document_.link().frame())) {
    request_ = {"Set " + made->change.path(),
                EditOf(made->change),
                {.gesture = made->dragged ? DragGesture() : 0, .field = params}};
  }
  DrawRefusal(params);
}

void Inspector::DrawTopLevel(const Field& field, bool whole_panel) {
  const Subject subject{field.number()};
  const Holder scene{"", &document_.scene().Effective(subject),
                     &document_.scene().Authored(subject)};
  if (!whole_panel) return DrawParam({scene}, field);
  if (field.is_repeated()) return DrawList(scene, field);
  const auto* const reflection = v1::Scene::GetReflection();
  DrawFields({{field.name(), &reflection->GetMessage(*scene.effective, &field),
               &reflection->GetMessage(*scene.authored, &field)}});
}

void Inspector::DrawFields(const Holders& holders) {
  const Message& shown = *holders.front().effective;
  std::vector<const Field*> main;
  std::vector<const Field*> rest;
  for (const Field* field : FieldsOf(*shown.GetDescriptor())) {
    if (HasTrait(*field, v1::Param::DERIVED) || !IsUsed(shown, *field)) continue;
    // These have the code pane, and sliders of their own.
    if (HasTrait(*field, v1::Param::CODE) || HasTrait(*field, v1::Param::NAMED_VALUES)) continue;
    (HasTrait(*field, v1::Param::MAIN) ? main : rest).push_back(field);
  }
  if (main.empty()) main.swap(rest);
  // Plain values come before groups, so that none seems to belong to the group above it.
  for (auto* fields : {&main, &rest}) {
    std::stable_partition(fields->begin(), fields->end(),
                          [](const Field* field) { return !IsGroup(*field); });
  }
  for (const Field* field : main) DrawField(holders, *field);
  if (rest.empty()) return;
  const auto set = std::ranges::count_if(
      rest, [&](const Field* field) { return IsSetIn(holders.front().authored, *field); });
  if (DrawFold(holders.front().path + ":more", "More", set > 0 ? fmt::format("{} set", set) : "",
               false)) {
    for (const Field* field : rest) DrawField(holders, *field);
  }
}

void Inspector::DrawField(const Holders& holders, const Field& field) {
  if (!IsGroup(field)) return DrawParam(holders, field);
  if (field.is_map() || (field.is_repeated() && holders.size() > 1)) return;
  const Holder& shown = holders.front();
  const int count = field.is_repeated() ? ElementCount(shown.effective, field) : 0;
  const bool open =
      DrawFold(JoinPath(shown.path, field.name()), Caption(field.name()),
               count > 0 ? std::to_string(count) : "", HasTrait(field, v1::Param::MAIN));
  Tip(ParamOf(field).help());
  if (!open) return;
  ImGui::Indent();
  field.is_repeated() ? DrawList(shown, field) : DrawGroup(holders, field);
  ImGui::Unindent();
}

void Inspector::DrawGroup(const Holders& holders, const Field& field) {
  Holders inner;
  for (const Holder& holder : holders) {
    const auto* const reflection = holder.effective->GetReflection();
    inner.push_back(
        {JoinPath(holder.path, field.name()), &reflection->GetMessage(*holder.effective, &field),
         holder.authored == nullptr ? nullptr : &reflection->GetMessage(*holder.authored, &field)});
  }
  DrawFields(inner);
}

void Inspector::DrawList(const Holder& holder, const Field& field) {
  const std::string path = JoinPath(holder.path, field.name());
  const int count = ElementCount(holder.effective, field);
  for (int i = 0; i < std::min(count, kMostElementsListed); ++i) DrawElement(holder, field, i);
  if (count > kMostElementsListed) {
    Label(fmt::format("And {} more, in the scene's file.", count - kMostElementsListed),
          color::kFaint);
  }
  if (Button(path + ":add", {.text = "Add " + KindOf(field), .icon = Icon::kPlus, .flat = true})) {
    request_ = {"Add to " + path,
                EditOf(SetChange(fmt::format("{}[{}]", path, count),
                                 NextElement(*holder.effective, field))),
                {.field = path}};
  }
  DrawRefusal(path);
}

void Inspector::DrawElement(const Holder& holder, const Field& field, int index) {
  const std::string list = JoinPath(holder.path, field.name());
  const std::string path = fmt::format("{}[{}]", list, index);
  const auto* const reflection = holder.effective->GetReflection();
  const Message& element = reflection->GetRepeatedMessage(*holder.effective, &field, index);
  bool& open = folds_[path];
  if (Row(path, {.text = Summarise(element), .icon = open ? Icon::kUnfolded : Icon::kFolded}))
    open = !open;
  if (!open) return;
  const bool is_authored = index < ElementCount(holder.authored, field);
  ImGui::Indent();
  DrawFields(
      {{path, &element,
        is_authored ? &reflection->GetRepeatedMessage(*holder.authored, &field, index) : nullptr}});
  if (Button(path + ":remove", {.text = "Remove", .icon = Icon::kClose, .flat = true})) {
    request_ = {"Remove " + path, EditOf(RemoveChange(path)), {.field = list}};
    open = false;
  }
  ImGui::Unindent();
}

bool Inspector::DrawFold(const std::string& path, std::string_view text, std::string_view detail,
                         bool open_at_first) {
  // Folds belong to the kind of thing, so they stay as they are from one entity to the next.
  const Subject& shown = subjects_.front();
  const size_t skipped = shown.name.empty() ? 0 : shown.path().size();
  bool& open =
      folds_.try_emplace(std::to_string(shown.field_number) + path.substr(skipped), open_at_first)
          .first->second;
  if (Row(path, {.text = text,
                 .icon = open ? Icon::kUnfolded : Icon::kFolded,
                 .detail = detail,
                 .tint = color::kMuted,
                 .indent = -Px(6),
                 .font = Font::kBold})) {
    open = !open;
  }
  if (open) ImGui::SetCursorPosY(ImGui::GetCursorPosY() + Px(3));
  return open;
}

void Inspector::DrawParam(const Holders& holders, const Field& field) {
  const Holder& shown = holders.front();
  const std::string path = JoinPath(shown.path, field.name());
  Value value = ValueIn(*shown.effective, field);
  unsigned mixed = 0;
  bool authored = IsSetIn(shown.authored, field);
  for (size_t i = 1; i < std::min(holders.size(), kMostSubjectsCompared); ++i) {
    mixed |= PartsThatDiffer(value, ValueIn(*holders[i].effective, field), IsVector(field));
    authored |= IsSetIn(holders[i].authored, field);
  }
  if (held_ && held_path_ == path && !IsVector(field)) value = held_input_.value;

  const float reset_width = Px(20);
  const float right = ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x;
  const float column =
      std::round(std::max(ImGui::GetWindowWidth() * 0.36F, ImGui::GetCursorPosX() + Px(50)));
  const bool fixed = HasTrait(field, v1::Param::LOAD_ONLY);
  bool reset = DrawCaption(field, path, authored, column - ImGui::GetCursorPosX());
  ImGui::SameLine(0, 0);
  if (fixed) return Label(IsNull(value) ? "none" : FormatValue(value), color::kFaint);

  const Section* const section =
      subjects_.front().name.empty() ? nullptr : SectionOf(subjects_.front().field());
  const std::optional<ParamInput> input = field_.Draw(
      {field, path, value, mixed, section, document_.scene().view()}, right - column - reset_width);
  if (authored && !HasTrait(field, v1::Param::REQUIRED)) {
    ImGui::SameLine(0, 0);
    reset |= Button(path + ":reset", {.icon = Icon::kReset,
                                      .tip = "Back to the preset's value, or the default",
                                      .flat = true,
                                      .tint = color::kFaint,
                                      .width = reset_width});
  }
  if (input || reset) Change(holders, field, input.value_or(ParamInput()));
  if (IsKeyed(*shown.effective, field)) {
    ImGui::SetCursorPosX(column);
    Text("Its keys set this.", color::kFaint, Font::kSmall);
  }
  DrawRefusal(path);
}

// Returns whether its menu has asked for a reset.
bool Inspector::DrawCaption(const Field& field, const std::string& path, bool authored,
                            float width) {
  ImGui::PushID(path.c_str());
  ImGui::InvisibleButton("caption", {width, ImGui::GetFrameHeight()});
  NameItem(path + ":caption");
  Rect box = ItemRect();
  const Rect margin = box.CutLeft(Px(10));
  if (authored) {
    ImGui::GetWindowDrawList()->AddCircleFilled(margin.center() - ImVec2(Px(2), 0), Px(5) / 2,
                                                color::kAccent);
  }
  std::string caption = Caption(field.name());
  if (IsVector(field) && !ParamOf(field).unit().empty())
    caption += fmt::format(" ({})", ParamOf(field).unit());
  box.CutRight(Px(4));
  DrawTextIn(box, caption, authored ? color::kText : color::kMuted);
  if (TipIsDue()) ShowTip(fmt::format("{}\n\n{}", path, DescribeParam(field)));
  bool reset = false;
  if (ImGui::BeginPopupContextItem("actions")) {
    if (MenuRow("field.path", {.text = "Copy path", .detail = path}))
      ImGui::SetClipboardText(path.c_str());
    reset = MenuRow("field.reset", {.text = "Reset", .enabled = authored});
    ImGui::EndPopup();
  }
  ImGui::PopID();
  return reset;
}

void Inspector::DrawRefusal(const std::string& path) {
  const std::string_view refusal = document_.edits().RefusalAt(path);
  if (refusal.empty()) return;
  Paragraph(refusal, color::kBad);
  NameText("refusal", refusal);
}

void Inspector::Change(const Holders& holders, const Field& field, const ParamInput& input) {
  if (input.browse) return document_.AskToImport(subjects_.front().name);
  const std::string path = JoinPath(holders.front().path, field.name());
  const bool resets = IsNull(input.value);
  Request request{.label = (resets ? "Reset " : "Set ") + path,
                  .options = {.gesture = input.dragged ? DragGesture() : 0, .field = path}};
  for (const Holder& holder : holders) {
    const absl::StatusOr<Path> target =
        ParsePath(JoinPath(holder.path, field.name()) + input.suffix);
    if (target.ok()) AddValueChanges(document_.scene(), *target, input.value, request.edit);
  }
  const bool costly = HasTrait(field, v1::Param::RESTARTS) || HasTrait(field, v1::Param::PREPARED);
  if (input.dragged && costly) {
    held_ = std::move(request);
    held_path_ = path;
    held_input_ = input;
  } else {
    request_ = std::move(request);
  }
}

}  // namespace squall::ui
