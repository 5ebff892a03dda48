#include "common/scene/schema.h"

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <limits>

#include "common/base/text.h"
#include "common/scene/value.h"

namespace squall {
namespace {

template <auto Read, auto Write>
Section MakeSection(int field_number) {
  using Name = const std::string&;
  return {
      .field = v1::Scene::descriptor()->FindFieldByNumber(field_number),
      .find = [](const v1::Scene& scene, Name name) -> const Message* {
        return FindEntity((scene.*Read)(), name);
      },
      .find_or_add = [](v1::Scene& scene, Name name) -> Message& {
        return (*(scene.*Write)())[name];
      },
      .erase = [](v1::Scene& scene, Name name) { (scene.*Write)()->erase(name); },
      .size = [](const v1::Scene& scene) { return (scene.*Read)().size(); },
      .names = [](const v1::Scene& scene) { return SortedNames((scene.*Read)()); },
  };
}

// What `used_if` calls the value at a path such as "grid.size".
std::string WordFor(const Message& group, std::string_view path) {
  const size_t dot = path.find('.');
  const Field& field = *FindField(*group.GetDescriptor(), path.substr(0, dot));
  const auto& reflection = *group.GetReflection();
  if (dot != path.npos) return WordFor(reflection.GetMessage(group, &field), path.substr(dot + 1));
  switch (field.cpp_type()) {
    case Field::CPPTYPE_ENUM:
      return ToLower(reflection.GetEnum(group, &field)->name());
    case Field::CPPTYPE_BOOL:
      return reflection.GetBool(group, &field) ? "true" : "false";
    case Field::CPPTYPE_STRING:
      return reflection.GetString(group, &field).empty() ? "unset" : "set";
    default:
      return reflection.HasField(group, &field) ? "set" : "unset";
  }
}

}  // namespace

std::span<const Section> Sections() {
  using v1::Scene;
  static const std::vector<Section> sections = {
      MakeSection<&Scene::actors, &Scene::mutable_actors>(Scene::kActorsFieldNumber),
      MakeSection<&Scene::motors, &Scene::mutable_motors>(Scene::kMotorsFieldNumber),
      MakeSection<&Scene::probes, &Scene::mutable_probes>(Scene::kProbesFieldNumber),
      MakeSection<&Scene::cameras, &Scene::mutable_cameras>(Scene::kCamerasFieldNumber),
      MakeSection<&Scene::models, &Scene::mutable_models>(Scene::kModelsFieldNumber),
      MakeSection<&Scene::instances, &Scene::mutable_instances>(Scene::kInstancesFieldNumber),
      MakeSection<&Scene::expectations, &Scene::mutable_expectations>(
          Scene::kExpectationsFieldNumber),
      MakeSection<&Scene::scatter, &Scene::mutable_scatter>(Scene::kScatterFieldNumber),
      MakeSection<&Scene::effects, &Scene::mutable_effects>(Scene::kEffectsFieldNumber),
      MakeSection<&Scene::obstacles, &Scene::mutable_obstacles>(Scene::kObstaclesFieldNumber),
      MakeSection<&Scene::zones, &Scene::mutable_zones>(Scene::kZonesFieldNumber),
      MakeSection<&Scene::cloths, &Scene::mutable_cloths>(Scene::kClothsFieldNumber),
      MakeSection<&Scene::emitters, &Scene::mutable_emitters>(Scene::kEmittersFieldNumber),
      MakeSection<&Scene::grass, &Scene::mutable_grass>(Scene::kGrassFieldNumber),
      MakeSection<&Scene::disintegrations, &Scene::mutable_disintegrations>(
          Scene::kDisintegrationsFieldNumber),
  };
  return sections;
}

const Section* SectionOf(const Field& field) {
  for (const Section& section : Sections()) {
    if (section.field == &field) return &section;
  }
  return nullptr;
}

const Section* SectionNamed(std::string_view name) {
  const Field* field = FindField(*v1::Scene::descriptor(), name);
  return field == nullptr ? nullptr : SectionOf(*field);
}

const v1::Param& ParamOf(const Field& field) { return field.options().GetExtension(v1::param); }

bool HasTrait(const Field& field, v1::Param::Trait trait) {
  const auto& traits = ParamOf(field).traits();
  return std::find(traits.begin(), traits.end(), trait) != traits.end();
}

bool IsVector(const Field& field) { return field.message_type() == v1::Vec3::descriptor(); }

int PartsOf(const Field& field) { return HasTrait(field, v1::Param::PAIR) ? 2 : 3; }

bool IsFreeValue(const Field& field) { return field.message_type() == Value::descriptor(); }

bool IsGroup(const Field& field) {
  return field.message_type() != nullptr && !IsVector(field) && !IsFreeValue(field);
}

const Descriptor& GroupType(const Field& field) {
  const Descriptor& type = *field.message_type();
  return field.is_map() ? *type.map_value()->message_type() : type;
}

std::vector<const Field*> FieldsOf(const Descriptor& type) {
  std::vector<const Field*> fields(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) fields[i] = type.field(i);
  return fields;
}

const Field* FindField(const Descriptor& type, std::string_view name) {
  return type.FindFieldByName(ToLower(name));
}

std::vector<std::string> KeyNames(const Descriptor& type) {
  std::vector<std::string> names;
  for (const Field* field : FieldsOf(type)) {
    if (!HasTrait(*field, v1::Param::DERIVED)) names.push_back(field->name());
  }
  return names;
}

std::vector<std::string> WordsOf(const Field& field) {
  const auto* type = field.enum_type();
  if (type == nullptr) return {ParamOf(field).one_of().begin(), ParamOf(field).one_of().end()};
  std::vector<std::string> words;
  for (int i = 0; i < type->value_count(); ++i) {
    if (type->value(i)->number() != 0) words.push_back(ToLower(type->value(i)->name()));
  }
  return words;
}

std::string DescribeRange(const Field& field) {
  const v1::Param& param = ParamOf(field);
  const std::string unit = param.unit().empty() ? "" : " " + param.unit();
  const double max = param.has_max() ? param.max() : std::numeric_limits<uint32_t>::max();
  if (param.min() == max) return FormatNumber(max) + unit;
  return fmt::format("between {} and {}{}", FormatNumber(param.min()), FormatNumber(max), unit);
}

bool IsUsed(const Message& resolved, const Field& field) {
  for (const absl::string_view condition :
       absl::StrSplit(ParamOf(field).used_if(), ' ', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> sides = absl::StrSplit(condition, '=');
    if (('|' + sides.second + '|').find('|' + WordFor(resolved, sides.first) + '|') ==
        std::string::npos)
      return false;
  }
  return true;
}

ParentName SplitParent(std::string_view parent) {
  const size_t slash = parent.find('/');
  if (slash == std::string_view::npos) return {std::string(parent), ""};
  return {std::string(parent.substr(0, slash)), std::string(parent.substr(slash + 1))};
}

}  // namespace squall
