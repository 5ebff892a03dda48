#include "editor/document/entities.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "common/base/text.h"
#include "common/scene/access.h"
#include "common/scene/validate.h"

namespace squall::ui {
namespace {

// "hero/hand" becomes "knight/hand".
std::string WithEntityName(const std::string& reference, const std::string& old_name,
                           const std::string& name) {
  return name + reference.substr(std::min(old_name.size(), reference.size()));
}

// Calls `visit` with each path in the timeline that lies in an entity. It returns the path to put
// there, or nothing to drop the entry. A changed timeline is added to the edit.
void MendTimeline(const v1::Scene& scene, absl::FunctionRef<std::optional<Path>(const Path&)> visit,
                  v1::Edit& edit) {
  Value timeline;
  bool changed = false;
  for (v1::TimelineEntry entry : scene.timeline()) {
    std::string& text = *(entry.has_set()     ? entry.mutable_set()
                          : entry.has_spawn() ? entry.mutable_spawn()
                                              : entry.mutable_remove());
    const absl::StatusOr<Path> path = ParsePath(text);
    if (path.ok() && !path->steps.empty() && path->steps[0].name) {
      const std::optional<Path> mended = visit(*path);
      changed |= !mended || mended->steps != path->steps;
      if (!mended) continue;
      text = mended->text();
    }
    *timeline.mutable_list_value()->add_values() = GroupToValue(entry);
  }
  if (!changed) return;
  *edit.add_changes() =
      IsNull(timeline) ? RemoveChange("timeline") : SetChange("timeline", timeline);
}

// The fields, in the subjects that remain, that name one which goes.
std::vector<Path> GatherDependants(const v1::Scene& scene, const v1::Library& library,
                                   std::set<Subject>& going) {
  std::set<std::string> referable;
  for (const Section& section : Sections()) {
    for (const Field* field : FieldsOf(GroupType(*section.field))) {
      referable.insert(ParamOf(*field).refers_to());
    }
  }
  std::vector<Path> references;
  for (std::vector<Subject> due(going.begin(), going.end()); !due.empty();) {
    const Subject subject = due.back();
    due.pop_back();
    // Each search reads the whole scene, and one model may take thousands of instances with it.
    if (going.size() > 1000 && !referable.contains(subject.field().name())) continue;
    for (const std::string& text : FindReferences(subject, scene, library)) {
      const absl::StatusOr<Path> path = ParsePath(text);
      if (!path.ok()) continue;
      if (!HasTrait(*path->steps.back().field, v1::Param::REQUIRED)) {
        references.push_back(*path);
      } else if (going.insert(path->subject()).second) {
        due.push_back(path->subject());
      }
    }
  }
  std::erase_if(references, [&](const Path& path) { return going.contains(path.subject()); });
  return references;
}

}  // namespace

void EntityEdit::Add(const Subject& subject, Value fields) {
  *edit.add_changes() = SetChange(subject.path(), std::move(fields));
  made.push_back(subject);
}

std::string KindOf(const Field& section) {
  std::string kind;
  for (const char letter : GroupType(section).name()) {
    if (!kind.empty() && letter >= 'A' && letter <= 'Z') kind += ' ';
    kind += letter;
  }
  return ToLower(kind);
}

std::string DescribeSubjects(std::span<const Subject> subjects) {
  const Subject& first = subjects.front();
  if (subjects.size() == 1) {
    return first.name.empty() ? first.path() : KindOf(first.field()) + ' ' + first.name;
  }
  const bool alike = std::ranges::count(subjects, first.field_number, &Subject::field_number) ==
                     std::ssize(subjects);
  return fmt::format("{} {}", subjects.size(), alike ? first.field().name() : "things");
}

const Message* FindSubject(const v1::Scene& scene, const Subject& subject) {
  return subject.name.empty() ? nullptr : SectionOf(subject.field())->find(scene, subject.name);
}

Subject FreeSubject(const SceneMirror& mirror, const Subject& wanted,
                    std::span<const Subject> planned) {
  std::string stem = wanted.name;
  const size_t last = stem.find_last_not_of("0123456789");
  if (last != std::string::npos && last > 0 && last + 1 < stem.size() && stem[last] == '_') {
    stem.resize(last);
  }
  Subject subject = wanted;
  for (int number = 2;
       HasSubject(mirror.Authored(subject), subject) ||
       HasSubject(mirror.Effective(subject), subject) || std::ranges::count(planned, subject) > 0;
       ++number) {
    subject.name = fmt::format("{}_{}", stem, number);
  }
  return subject;
}

absl::StatusOr<Value> FieldsOfNew(const SceneMirror& mirror, const Section& section,
                                  const glm::dvec3& position, std::span<const Subject> selection) {
  Value entity = EmptyObject();
  auto& fields = *entity.mutable_struct_value()->mutable_fields();
  for (const Field* field : FieldsOf(GroupType(*section.field))) {
    if (field->name() == "position") fields[field->name()] = VectorValue(position);
    const Section* const other = SectionNamed(ParamOf(*field).refers_to());
    if (other == nullptr || !HasTrait(*field, v1::Param::REQUIRED)) continue;
    const std::vector<std::string> names = other->names(mirror.view().authored());
    if (names.empty()) {
      return BadInput("Add a {} first: each {} needs one.", KindOf(*other->field),
                      KindOf(*section.field));
    }
    const auto chosen =
        std::ranges::find(selection, other->field->number(), &Subject::field_number);
    fields[field->name()] = TextValue(chosen == selection.end() ? names.front() : chosen->name);
  }
  return entity;
}

EntityEdit NewModel(const SceneMirror& mirror, const std::string& name, const v1::Model& fields,
                    const glm::dvec3& position) {
  const Subject model = FreeSubject(mirror, {v1::Scene::kModelsFieldNumber, name});
  v1::Instance instance;
  instance.set_model(model.name);
  SetVector(instance.mutable_position(), position);
  EntityEdit result;
  result.Add(FreeSubject(mirror, {v1::Scene::kInstancesFieldNumber, name}), GroupToValue(instance));
  result.Add(model, GroupToValue(fields));
  return result;
}

EntityEdit Duplicate(const SceneMirror& mirror, std::span<const Subject> subjects) {
  std::map<Subject, Subject> copies;
  std::vector<Subject> planned;
  for (const Subject& subject : subjects) {
    if (FindSubject(mirror.Authored(subject), subject) == nullptr) continue;
    planned.push_back(copies[subject] = FreeSubject(mirror, subject, planned));
  }
  EntityEdit result;
  for (const auto& [original, copy] : copies) {
    Value entity = GroupToValue(*FindSubject(mirror.Authored(original), original));
    for (auto& [key, value] : *entity.mutable_struct_value()->mutable_fields()) {
      const Section* const other =
          SectionNamed(ParamOf(*FindField(GroupType(original.field()), key)).refers_to());
      if (other == nullptr) continue;
      const auto target =
          copies.find({other->field->number(), SplitParent(value.string_value()).actor});
      if (target == copies.end()) continue;
      value =
          TextValue(WithEntityName(value.string_value(), target->first.name, target->second.name));
    }
    result.Add(copy, std::move(entity));
  }
  return result;
}

absl::StatusOr<EntityEdit> Rename(const SceneMirror& mirror, const Subject& subject,
                                  const std::string& name) {
  const v1::Scene scene = mirror.CopyAuthored();
  const Subject renamed{subject.field_number, name};
  const Message* const entity = FindSubject(scene, subject);
  if (entity == nullptr) return BadInput("There is no {} any more.", subject.path());
  if (name.empty()) return BadInput("A name cannot be empty.");
  if (HasSubject(scene, renamed)) {
    return BadInput("There is already a {} called {}.", KindOf(subject.field()), name);
  }
  EntityEdit result;
  Value fields = GroupToValue(*entity);
  if (subject.field_number == v1::Scene::kScatterFieldNumber) {
    // Its plants stay where they are.
    fields.mutable_struct_value()->mutable_fields()->insert({"layout", TextValue(subject.name)});
  }
  result.Add(renamed, std::move(fields));
  for (const std::string& path : FindReferences(subject, scene, mirror.view().library())) {
    const std::string reference = GetValue(scene, path).value_or(Value()).string_value();
    *result.edit.add_changes() =
        SetChange(path, TextValue(WithEntityName(reference, subject.name, name)));
  }
  const auto follow = [&](Path path) {
    if (path.subject() == subject) path.steps[0].name = name;
    return path;
  };
  MendTimeline(scene, follow, result.edit);
  *result.edit.add_changes() = RemoveChange(subject.path());
  return result;
}

v1::Edit Remove(const SceneMirror& mirror, std::span<const Subject> subjects) {
  const v1::Scene scene = mirror.CopyAuthored();
  std::set<Subject> going;
  for (const Subject& subject : subjects) {
    if (FindSubject(scene, subject) != nullptr) going.insert(subject);
  }
  v1::Edit edit;
  for (const Path& reference : GatherDependants(scene, mirror.view().library(), going)) {
    *edit.add_changes() = RemoveChange(reference.text());
  }
  const auto keep_others = [&](const Path& path) {
    return going.contains(path.subject()) ? std::nullopt : std::optional(path);
  };
  MendTimeline(scene, keep_others, edit);
  for (const Subject& subject : going) *edit.add_changes() = RemoveChange(subject.path());
  return edit;
}

void AddValueChanges(const SceneMirror& mirror, const Path& path, const Value& value,
                     v1::Edit& edit) {
  const Subject subject = path.subject();
  const Field& field = *path.steps.back().field;
  const Message* const preset = HasTrait(field, v1::Param::PRESET) && !subject.name.empty()
                                    ? FindSubject(mirror.view().library().presets(),
                                                  {subject.field_number, value.string_value()})
                                    : nullptr;
  std::vector<std::string> in_the_way;
  if (preset != nullptr) in_the_way = SortedKeys(GroupToValue(*preset).struct_value());
  if (HasTrait(field, v1::Param::PRESET) && subject.field_number == v1::Scene::kEmittersFieldNumber)
    in_the_way.emplace_back("params");
  if (&field == FindField(*v1::Model::descriptor(), "builtin") && !IsNull(value)) {
    in_the_way = {"file", "asset"};
  }
  for (const std::string& key : in_the_way) {
    const std::string other = JoinPath(subject.path(), key);
    if (IsNull(GetValue(mirror.Authored(subject), other).value_or(Value()))) continue;
    *edit.add_changes() = RemoveChange(other);
  }
  *edit.add_changes() = IsNull(value) ? RemoveChange(path.text()) : SetChange(path.text(), value);
}

}  // namespace squall::ui
