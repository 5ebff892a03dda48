#include "common/scene/yaml/writer.h"

#include <fmt/format.h>

#include <vector>

#include "common/scene/scalars.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

constexpr size_t kColumns = 100;

// A piece of the file. It goes on one line if it fits, and is otherwise opened into a block.
struct Item {
  enum class Kind { kScalar, kList, kObject };

  Kind kind = Kind::kScalar;
  std::string key;   // Empty in a list.
  std::string text;  // A scalar's.
  std::vector<Item> children;
};

Item ScalarItem(const Message& parent, const Field& field, int index) {
  const Value value = LoadScalar(parent, field, index);
  for (const v1::NamedValue& named : ParamOf(field).named()) {
    if (named.value() == value.number_value()) return {.text = named.name()};
  }
  if (HasTrait(field, v1::Param::SCALE)) {
    const auto& parts = value.list_value().values();
    const double x = parts[0].number_value();
    if (x == parts[1].number_value() && x == parts[2].number_value()) {
      return {.text = FormatNumber(x)};
    }
  }
  return {.text = FormatValue(value)};
}

Item GroupItem(const Message& group);

Item FieldItem(const Message& parent, const Field& field) {
  const auto& reflection = *parent.GetReflection();
  if (const Section* section = SectionOf(field)) {
    const auto& scene = static_cast<const v1::Scene&>(parent);
    Item item{.kind = Item::Kind::kObject};
    for (const std::string& name : section->names(scene)) {
      item.children.emplace_back(GroupItem(*section->find(scene, name))).key = FormatText(name);
    }
    return item;
  }
  if (!field.is_repeated()) {
    return IsGroup(field) ? GroupItem(reflection.GetMessage(parent, &field))
                          : ScalarItem(parent, field, 0);
  }
  Item item{.kind = Item::Kind::kList};
  for (int i = 0; i < reflection.FieldSize(parent, &field); ++i) {
    item.children.push_back(IsGroup(field)
                                ? GroupItem(reflection.GetRepeatedMessage(parent, &field, i))
                                : ScalarItem(parent, field, i));
  }
  return item;
}

Item GroupItem(const Message& group) {
  std::vector<const Field*> fields;
  group.GetReflection()->ListFields(group, &fields);
  std::sort(fields.begin(), fields.end(),
            [](const Field* a, const Field* b) { return a->index() < b->index(); });
  Item item{.kind = Item::Kind::kObject};
  for (const Field* field : fields) {
    if (HasTrait(*field, v1::Param::DERIVED)) continue;
    item.children.emplace_back(FieldItem(group, *field)).key = field->name();
  }
  return item;
}

std::string OneLine(const Item& item) {
  if (item.kind == Item::Kind::kScalar) return item.text;
  std::vector<std::string> parts;
  parts.reserve(item.children.size());
  for (const Item& child : item.children) {
    parts.push_back(child.key.empty() ? OneLine(child) : child.key + ": " + OneLine(child));
  }
  return item.kind == Item::Kind::kList ? fmt::format("[{}]", fmt::join(parts, ", "))
                                        : fmt::format("{{{}}}", fmt::join(parts, ", "));
}

// Entities and keys get a line each, so that changing one changes one line.
bool WantsBlock(const Item& item, size_t indent) {
  const auto is_group = [](const Item& child) { return child.kind != Item::Kind::kScalar; };
  const auto& children = item.children;
  if (children.empty()) return false;
  if (indent == 0 || item.kind == Item::Kind::kList) {
    if (std::all_of(children.begin(), children.end(), is_group)) return true;
  }
  return std::any_of(children.begin(), children.end(),
                     [&](const Item& child) { return WantsBlock(child, indent + 2); });
}

void WriteBlock(const Item& parent, size_t indent, std::string& out) {
  for (const Item& item : parent.children) {
    const std::string head = std::string(indent, ' ') + (item.key.empty() ? "-" : item.key + ':');
    if (!WantsBlock(item, indent)) {
      const std::string line = head + ' ' + OneLine(item);
      if (line.size() <= kColumns || item.children.empty()) {
        out += line + '\n';
        continue;
      }
    }
    out += head + '\n';
    WriteBlock(item, indent + 2, out);
  }
}

}  // namespace

std::string WriteSceneYaml(const v1::Scene& scene) {
  std::string out;
  WriteBlock(GroupItem(scene), 0, out);
  return out.empty() ? "{}\n" : out;
}

}  // namespace squall
