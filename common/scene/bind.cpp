#include "common/scene/bind.h"

#include <set>

#include "common/base/text.h"
#include "common/scene/path.h"
#include "common/scene/scalars.h"

namespace squall {
namespace {

constexpr size_t kLongestName = 256;

// What is wrong with an entity's name; empty if nothing is.
std::string NameFault(const Section& section, const std::string& name) {
  const auto is_control = [](unsigned char c) { return c < 0x20 || c == 0x7f; };
  if (name.empty() || name.size() > kLongestName) return "a name has 1 to 256 bytes";
  if (!IsUtf8(name) || std::any_of(name.begin(), name.end(), is_control)) {
    return "a name is UTF-8 text with no control characters";
  }
  if (section.field->number() == v1::Scene::kActorsFieldNumber && name.find('/') != name.npos) {
    return "an actor's name has no /, since ACTOR/JOINT names a joint";
  }
  return "";
}

}  // namespace

void Binder::ReportUnknownKey(const std::string& path, const std::string& key,
                              const Descriptor& type) {
  const std::vector<std::string> names = KeyNames(type);
  if (ParseNumber(key)) {
    // In {radius: 2,5} the 5 is a key.
    problems_.Add(JoinPath(path, key),
                  "is not a known key; write decimals with a point, as in 2.5");
  } else {
    problems_.Add(JoinPath(path, key), "is not a known key{}; it can be {}", Suggestion(key, names),
                  ListChoices(names));
  }
}

void Binder::BindGroup(const Value& value, const std::string& path, Message& group) {
  group.Clear();
  if (IsNull(value)) return;
  const Descriptor& type = *group.GetDescriptor();
  if (!value.has_struct_value()) {
    problems_.Add(path.empty() ? "the file" : path, "is {}; it must hold keys, such as {}",
                  DescribeValue(value), ListChoices(KeyNames(type)));
    return;
  }
  std::set<const Field*> seen;
  for (const std::string& key : SortedKeys(value.struct_value())) {
    const Field* field = FindField(type, key);
    if (field == nullptr || (source_ == Source::kFile && HasTrait(*field, v1::Param::DERIVED))) {
      ReportUnknownKey(path, key, type);
    } else if (!seen.insert(field).second) {
      problems_.Add(JoinPath(path, key), "is given twice; letter case does not matter in keys");
    } else {
      BindField(value.struct_value().fields().at(key), JoinPath(path, field->name()), *field,
                group);
    }
  }
}

void Binder::BindField(const Value& value, const std::string& path, const Field& field,
                       Message& parent) {
  parent.GetReflection()->ClearField(&parent, &field);
  if (IsNull(value)) return;
  if (const Section* section = SectionOf(field)) {
    BindSection(value, *section, static_cast<v1::Scene&>(parent));
  } else if (field.is_repeated()) {
    BindList(value, path, field, parent);
  } else if (IsGroup(field)) {
    BindGroup(value, path, *parent.GetReflection()->MutableMessage(&parent, &field));
  } else {
    BindSingle(value, path, field, parent);
  }
}

void Binder::BindEntity(const Value& value, const Section& section, const std::string& name,
                        v1::Scene& scene) {
  const std::string path = JoinPath(section.field->name(), name);
  if (const std::string fault = NameFault(section, name); !fault.empty()) {
    problems_.Add(path, "cannot be used: {}", fault);
    return;
  }
  BindGroup(value, path, section.find_or_add(scene, name));
}

void Binder::BindSection(const Value& value, const Section& section, v1::Scene& scene) {
  const std::string& path = section.field->name();
  if (value.has_list_value() && value.list_value().values().empty()) return;
  if (!value.has_struct_value()) {
    problems_.Add(path, "is {}; it must hold entities by name, as in {}: {{first: {{}}}}",
                  DescribeValue(value), path);
    return;
  }
  const auto& entities = value.struct_value().fields();
  if (const uint32_t limit = ParamOf(*section.field).limit(); entities.size() > limit) {
    problems_.Add(path, "has {} entities; the limit is {}", entities.size(), limit);
    return;
  }
  for (const std::string& name : SortedKeys(value.struct_value())) {
    BindEntity(entities.at(name), section, name, scene);
  }
}

void Binder::BindList(const Value& value, const std::string& path, const Field& field,
                      Message& parent) {
  if (!value.has_list_value()) {
    if (IsGroup(field)) {
      problems_.Add(path, "is {}; it must be a list", DescribeValue(value));
    } else {
      BindSingle(value, path, field, parent);
    }
    return;
  }
  const auto& items = value.list_value().values();
  if (const uint32_t limit = ParamOf(field).limit(); items.size() > static_cast<int>(limit)) {
    problems_.Add(path, "has {} elements; the limit is {}", items.size(), limit);
    return;
  }
  for (int i = 0; i < items.size(); ++i) {
    const std::string item_path = fmt::format("{}[{}]", path, i);
    if (IsGroup(field)) {
      BindGroup(items[i], item_path, *parent.GetReflection()->AddMessage(&parent, &field));
    } else {
      BindSingle(items[i], item_path, field, parent);
    }
  }
}

void Binder::BindSingle(const Value& value, const std::string& path, const Field& field,
                        Message& parent) {
  if (const absl::Status status = StoreScalar(value, field, parent); !status.ok()) {
    problems_.Add(path, "is {}; {}", DescribeValue(value), MessageOf(status));
  }
}

}  // namespace squall
