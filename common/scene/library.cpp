#include "common/scene/library.h"

#include <google/protobuf/util/json_util.h>

#include <cassert>

#include "common/scene/access.h"
#include "common/scene/bind.h"
#include "common/scene/scalars.h"

namespace squall {
namespace {

// The name of the one entity that a section has in Library.defaults.
const std::string kDefaultsName;

void WriteDefaults(Message& group) {
  const auto& reflection = *group.GetReflection();
  for (const Field* field : FieldsOf(*group.GetDescriptor())) {
    std::string_view text = ParamOf(*field).default_();
    if (const Section* section = SectionOf(*field)) {
      WriteDefaults(section->find_or_add(static_cast<v1::Scene&>(group), kDefaultsName));
    } else if (IsGroup(*field)) {
      WriteDefaults(field->is_repeated() ? *reflection.AddMessage(&group, field)
                                         : *reflection.MutableMessage(&group, field));
    } else if (!text.empty()) {
      if (IsVector(*field) && text.starts_with('[')) text = text.substr(1, text.size() - 2);
      [[maybe_unused]] const absl::Status stored = StoreScalar(TextValue(text), *field, group);
      assert(stored.ok());
    }
  }
}

enum class Layer { kPreset, kDefaults };

void FillGroup(const Message& under, Layer layer, Message& group);

// A vector or a list is one value, and is never merged. In the defaults, a list holds the defaults
// of each element.
void FillField(const Field& field, const Message& under, Layer layer, Message& group) {
  const auto& reflection = *group.GetReflection();
  if (!field.is_repeated()) {
    if (!reflection.HasField(under, &field)) return;
    if (IsGroup(field)) {
      FillGroup(reflection.GetMessage(under, &field), layer,
                *reflection.MutableMessage(&group, &field));
    } else if (!reflection.HasField(group, &field)) {
      CopyField(field, under, group);
    } else if (HasTrait(field, v1::Param::NAMED_VALUES)) {
      const auto& given = static_cast<const Value&>(reflection.GetMessage(under, &field));
      auto& own = static_cast<Value&>(*reflection.MutableMessage(&group, &field));
      own.mutable_struct_value()->mutable_fields()->insert(given.struct_value().fields().begin(),
                                                           given.struct_value().fields().end());
    }
  } else if (layer == Layer::kPreset) {
    if (reflection.FieldSize(group, &field) == 0) CopyField(field, under, group);
  } else if (IsGroup(field) && reflection.FieldSize(under, &field) > 0) {
    for (int i = 0; i < reflection.FieldSize(group, &field); ++i) {
      FillGroup(reflection.GetRepeatedMessage(under, &field, 0), layer,
                *reflection.MutableRepeatedMessage(&group, &field, i));
    }
  }
}

void FillGroup(const Message& under, Layer layer, Message& group) {
  const Descriptor& type = *group.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) FillField(*type.field(i), under, layer, group);
}

// A model has one source, so its own replaces its preset's, of either kind.
void KeepOwnSource(const v1::Model& own, v1::Model& resolved) {
  if (own.has_file() && !own.has_builtin()) resolved.clear_builtin();
  if (own.has_builtin() && !own.has_file()) resolved.clear_file();
}

void FillEntity(const Section& section, const v1::Library& library, Message& entity) {
  const Descriptor& type = *entity.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    if (!HasTrait(*type.field(i), v1::Param::PRESET)) continue;
    const std::string name = entity.GetReflection()->GetString(entity, type.field(i));
    if (const Message* preset = section.find(library.presets(), name)) {
      FillGroup(*preset, Layer::kPreset, entity);
    } else if (HoldsTuning(*type.field(i)) && !name.empty()) {
      FillGroup(ParseTuning(name, "").value_or(v1::Model()), Layer::kPreset, entity);
    }
  }
  if (const Message* defaults = section.find(library.defaults(), kDefaultsName)) {
    FillGroup(*defaults, Layer::kDefaults, entity);
  }
}

}  // namespace

const v1::Scene& SchemaDefaults() {
  static const v1::Scene defaults = [] {
    v1::Scene scene;
    WriteDefaults(scene);
    return scene;
  }();
  return defaults;
}

void ResolveSubject(const Subject& subject, const v1::Scene& sparse, const v1::Library& library,
                    v1::Scene& resolved) {
  CopySubject(subject, sparse, resolved);
  const Section* section = SectionOf(subject.field());
  if (section == nullptr) {
    FillField(subject.field(), library.defaults(), Layer::kDefaults, resolved);
  } else if (HasSubject(sparse, subject)) {
    FillEntity(*section, library, section->find_or_add(resolved, subject.name));
    if (subject.field_number == v1::Scene::kModelsFieldNumber) {
      KeepOwnSource(sparse.models().at(subject.name), resolved.mutable_models()->at(subject.name));
    }
  }
}

v1::Scene ResolveScene(const v1::Scene& sparse, const v1::Library& library) {
  v1::Scene resolved;
  for (const Subject& subject : AllSubjects(sparse)) {
    ResolveSubject(subject, sparse, library, resolved);
  }
  return resolved;
}

bool HoldsTuning(const Field& field) {
  return &field == v1::Model::descriptor()->FindFieldByNumber(v1::Model::kFilePresetFieldNumber);
}

v1::Model TuningOf(v1::Model model) {
  for (const Field* field : FieldsOf(*v1::Model::descriptor())) {
    if (HasTrait(*field, v1::Param::PREPARED) && field->number() != v1::Model::kHeightFieldNumber) {
      v1::Model::GetReflection()->ClearField(&model, field);
    }
  }
  return model;
}

absl::StatusOr<v1::Model> ParseTuning(const std::string& json, const std::string& path) {
  constexpr size_t kLongestTuning = 16 << 10;
  Value value;
  if (json.size() > kLongestTuning ||
      !google::protobuf::util::JsonStringToMessage(json, &value).ok()) {
    return BadInput("{} must be JSON, of {} bytes at most", path, kLongestTuning);
  }
  v1::Model model;
  Problems problems;
  Binder(Binder::Source::kFile, problems).BindGroup(value, path, model);
  RETURN_IF_ERROR(problems.ToStatus());
  return TuningOf(std::move(model));
}

void CopyField(const Field& field, const Message& from, Message& to) {
  const auto& reflection = *to.GetReflection();
  reflection.ClearField(&to, &field);
  if (field.is_repeated()) {
    for (int i = 0; i < reflection.FieldSize(from, &field); ++i) {
      if (field.message_type() == nullptr) {
        reflection.AddString(&to, &field, reflection.GetRepeatedString(from, &field, i));
      } else {
        reflection.AddMessage(&to, &field)
            ->CopyFrom(reflection.GetRepeatedMessage(from, &field, i));
      }
    }
    return;
  }
  if (!reflection.HasField(from, &field)) return;
  switch (field.cpp_type()) {
    case Field::CPPTYPE_STRING:
      return reflection.SetString(&to, &field, reflection.GetString(from, &field));
    case Field::CPPTYPE_ENUM:
      return reflection.SetEnumValue(&to, &field, reflection.GetEnumValue(from, &field));
    case Field::CPPTYPE_BOOL:
      return reflection.SetBool(&to, &field, reflection.GetBool(from, &field));
    case Field::CPPTYPE_UINT32:
      return reflection.SetUInt32(&to, &field, reflection.GetUInt32(from, &field));
    case Field::CPPTYPE_DOUBLE:
      return reflection.SetDouble(&to, &field, reflection.GetDouble(from, &field));
    default:
      return reflection.MutableMessage(&to, &field)->CopyFrom(reflection.GetMessage(from, &field));
  }
}

}  // namespace squall
