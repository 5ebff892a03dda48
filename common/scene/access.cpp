#include "common/scene/access.h"

#include "common/base/text.h"
#include "common/scene/bind.h"
#include "common/scene/library.h"
#include "common/scene/scalars.h"

namespace squall {
namespace {

int ListSize(const Message& parent, const Field& field) {
  return parent.GetReflection()->FieldSize(parent, &field);
}

Value ElementToValue(const Message& parent, const Field& field, int index) {
  if (!IsGroup(field)) return LoadScalar(parent, field, index);
  return GroupToValue(parent.GetReflection()->GetRepeatedMessage(parent, &field, index));
}

Value FieldToValue(const Message& parent, const Field& field) {
  Value value;
  if (const Section* section = SectionOf(field)) {
    const auto& scene = static_cast<const v1::Scene&>(parent);
    auto& entities = *value.mutable_struct_value()->mutable_fields();
    for (const std::string& name : section->names(scene)) {
      entities[name] = GroupToValue(*section->find(scene, name));
    }
  } else if (field.is_repeated()) {
    auto& list = *value.mutable_list_value();
    for (int i = 0; i < ListSize(parent, field); ++i) {
      *list.add_values() = ElementToValue(parent, field, i);
    }
  } else if (!parent.GetReflection()->HasField(parent, &field)) {
    value.set_null_value(google::protobuf::NULL_VALUE);
  } else if (IsGroup(field)) {
    value = GroupToValue(parent.GetReflection()->GetMessage(parent, &field));
  } else {
    value = LoadScalar(parent, field);
  }
  return value;
}

// The message that holds the field of the path's step number `depth`.
absl::StatusOr<const Message*> FindHolder(const v1::Scene& scene, const Path& path, size_t depth) {
  const Message* holder = &scene;
  for (size_t i = 0; i < depth; ++i) {
    const Path::Step& step = path.steps[i];
    if (step.name) {
      const Section& section = *SectionOf(*step.field);
      holder = section.find(scene, *step.name);
      if (holder == nullptr) return BadInput("{}", DescribeMissing(scene, section, *step.name));
    } else if (!step.index) {
      holder = &holder->GetReflection()->GetMessage(*holder, step.field);
    } else if (const int size = ListSize(*holder, *step.field); *step.index >= size) {
      return BadInput("there is no {}: {} has {} elements", path.text(), step.field->name(), size);
    } else if (IsGroup(*step.field)) {
      holder = &holder->GetReflection()->GetRepeatedMessage(*holder, step.field, *step.index);
    }
  }
  return holder;
}

// Changes a subject that exists. Part of a vector or a list may so far come from a preset or a
// default, and is then copied into the sparse scene first.
class SubjectChanger {
 public:
  SubjectChanger(const Path& path, const v1::Library& library, v1::Scene& scene, Problems& problems)
      : path_(path), scene_(scene), binder_(Binder::Source::kEdit, problems) {
    const auto has_index = [](const Path::Step& step) { return step.index.has_value(); };
    if (path.component || std::any_of(path.steps.begin(), path.steps.end(), has_index)) {
      ResolveSubject(path.subject(), scene, library, resolved_);
    }
  }

  absl::Status Apply(const v1::Change& change) {
    const size_t last = path_.steps.size() - 1;
    Message* holder = &scene_;
    for (size_t depth = 0; depth < last; ++depth) {
      ASSIGN_OR_RETURN(holder, Enter(*holder, depth));
    }
    const Field& field = *path_.steps[last].field;
    if (path_.steps[last].index) return ChangeElement(change, *holder);
    if (path_.member) return ChangeMember(*path_.member, change, *holder);
    if (!path_.component) {
      binder_.BindField(change.set(), path_.text(), field, *holder);
      return absl::OkStatus();
    }
    if (!change.has_set()) return BadInput("{} is part of a vector; reset it whole", path_.text());
    Path whole = path_;
    whole.component.reset();
    ASSIGN_OR_RETURN(Value vector, GetValue(resolved_, whole));
    if (IsNull(vector) && PartsOf(field) == 2) {
      return BadInput("{} is unset, so give both its numbers", whole.text());
    }
    if (IsNull(vector)) vector = VectorValue(glm::dvec3(HasTrait(field, v1::Param::SCALE) ? 1 : 0));
    *vector.mutable_list_value()->mutable_values(*path_.component) = change.set();
    binder_.BindField(vector, whole.text(), field, *holder);
    return absl::OkStatus();
  }

 private:
  absl::Status OwnList(Message& holder, size_t depth) {
    const Field& field = *path_.steps[depth].field;
    if (ListSize(holder, field) > 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Message* resolved, FindHolder(resolved_, path_, depth));
    binder_.BindField(FieldToValue(*resolved, field), path_.text(), field, holder);
    return absl::OkStatus();
  }

  absl::StatusOr<Message*> Enter(Message& holder, size_t depth) {
    const Path::Step& step = path_.steps[depth];
    if (step.name) return &SectionOf(*step.field)->find_or_add(scene_, *step.name);
    if (!step.index) return holder.GetReflection()->MutableMessage(&holder, step.field);
    RETURN_IF_ERROR(OwnList(holder, depth));
    RETURN_IF_ERROR(FindHolder(scene_, path_, depth + 1).status());
    return holder.GetReflection()->MutableRepeatedMessage(&holder, step.field, *step.index);
  }

  absl::Status ChangeMember(const std::string& name, const v1::Change& change, Message& holder) {
    const Field& field = *path_.steps.back().field;
    Value all = FieldToValue(holder, field);
    auto& members = *all.mutable_struct_value()->mutable_fields();
    members[name] = change.set();
    if (IsNull(change.set())) members.erase(name);
    Path whole = path_;
    whole.member.reset();
    binder_.BindField(members.empty() ? Value() : all, whole.text(), field, holder);
    return absl::OkStatus();
  }

  absl::Status ChangeElement(const v1::Change& change, Message& holder) {
    const Field& field = *path_.steps.back().field;
    const int index = path_.steps.back().index.value_or(0);
    RETURN_IF_ERROR(OwnList(holder, path_.steps.size() - 1));
    Value list = FieldToValue(holder, field);
    auto& items = *list.mutable_list_value()->mutable_values();
    if (change.has_set() && index == items.size()) {
      *items.Add() = change.set();
    } else {
      RETURN_IF_ERROR(FindHolder(scene_, path_, path_.steps.size()).status());
      if (change.has_set()) items[index] = change.set();
      if (!change.has_set()) items.DeleteSubrange(index, 1);
    }
    Path whole = path_;
    whole.steps.back().index.reset();
    binder_.BindField(list, whole.text(), field, holder);
    return absl::OkStatus();
  }

  const Path& path_;
  v1::Scene& scene_;
  Binder binder_;
  v1::Scene resolved_;
};

}  // namespace

Value GroupToValue(const Message& group) {
  Value value = EmptyObject();
  std::vector<const Field*> fields;
  group.GetReflection()->ListFields(group, &fields);
  for (const Field* field : fields) {
    (*value.mutable_struct_value()->mutable_fields())[field->name()] = FieldToValue(group, *field);
  }
  return value;
}

absl::StatusOr<Value> GetValue(const v1::Scene& scene, const Path& path) {
  if (path.steps.empty()) return GroupToValue(scene);
  const Path::Step& last = path.steps.back();
  if (last.name || last.index) {
    ASSIGN_OR_RETURN(const Message* found, FindHolder(scene, path, path.steps.size()));
    return IsGroup(*last.field) ? GroupToValue(*found)
                                : LoadScalar(*found, *last.field, last.index.value_or(0));
  }
  ASSIGN_OR_RETURN(const Message* holder, FindHolder(scene, path, path.steps.size() - 1));
  Value value = FieldToValue(*holder, *last.field);
  if (path.member) {
    const Value* const member = FindEntity(value.struct_value().fields(), *path.member);
    if (member != nullptr) return *member;
    value.set_null_value(google::protobuf::NULL_VALUE);
  }
  if (path.component && !IsNull(value)) return value.list_value().values(*path.component);
  return value;
}

absl::StatusOr<Value> GetValue(const v1::Scene& scene, std::string_view path) {
  ASSIGN_OR_RETURN(const Path parsed, ParsePath(path));
  return GetValue(scene, parsed);
}

v1::Change SetChange(std::string_view path, Value value) {
  v1::Change change;
  change.set_path(std::string(path));
  *change.mutable_set() = std::move(value);
  return change;
}

v1::Change RemoveChange(std::string_view path) {
  v1::Change change;
  change.set_path(std::string(path));
  change.set_remove(true);
  return change;
}

void ApplyChange(const Path& path, const v1::Change& change, const v1::Library& library,
                 v1::Scene& scene, Problems& problems) {
  const Subject subject = path.subject();
  const Section* section = SectionOf(subject.field());
  absl::Status status;
  if (path.IsEntity() && change.has_set()) {
    Binder(Binder::Source::kEdit, problems).BindEntity(change.set(), *section, subject.name, scene);
  } else if (!HasSubject(scene, subject)) {
    status = BadInput("{}", DescribeMissing(scene, *section, subject.name));
  } else if (path.IsEntity()) {
    section->erase(scene, subject.name);
  } else {
    status = SubjectChanger(path, library, scene, problems).Apply(change);
  }
  if (!status.ok()) problems.Add({path.text(), MessageOf(status)});
}

bool HasSubject(const v1::Scene& scene, const Subject& subject) {
  const Section* section = SectionOf(subject.field());
  return section == nullptr || section->find(scene, subject.name) != nullptr;
}

void CopySubject(const Subject& subject, const v1::Scene& from, v1::Scene& to) {
  const Section* section = SectionOf(subject.field());
  if (section == nullptr) {
    CopyField(subject.field(), from, to);
  } else if (const Message* entity = section->find(from, subject.name)) {
    section->find_or_add(to, subject.name).CopyFrom(*entity);
  } else {
    section->erase(to, subject.name);
  }
}

std::vector<Subject> AllSubjects(const v1::Scene& scene) {
  std::vector<Subject> subjects;
  for (const Field* field : FieldsOf(*v1::Scene::descriptor())) {
    const Section* section = SectionOf(*field);
    if (section == nullptr) {
      subjects.push_back({field->number(), ""});
      continue;
    }
    for (std::string& name : section->names(scene)) {
      subjects.push_back({field->number(), std::move(name)});
    }
  }
  return subjects;
}

std::string DescribeMissing(const v1::Scene& scene, const Section& section,
                            const std::string& name) {
  return fmt::format("there is no {}{}", JoinPath(section.field->name(), name),
                     Suggestion(name, section.names(scene)));
}

}  // namespace squall
