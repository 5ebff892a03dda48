#include "common/scene/yaml/writer.h"

#include <fmt/format.h>

#include <vector>

#include "common/scene/scalars.h"
#include "common/scene/schema.h"

namespace squall {
namespace {

constexpr size_t kColumns = 100;

// A piece of the file. It goes on one line if it fits, and is otherwise opened into a block.
struct Node {
  enum class Kind { kScalar, kList, kObject };

  Kind kind = Kind::kScalar;
  std::string key;   // Empty in a list.
  std::string text;  // A scalar's.
  std::vector<Node> children;
};

Node ScalarNode(const Message& parent, const Field& field, int index) {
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

Node GroupNode(const Message& group);

Node FieldNode(const Message& parent, const Field& field) {
  const auto& reflection = *parent.GetReflection();
  if (const Section* section = SectionOf(field)) {
    const auto& scene = static_cast<const v1::Scene&>(parent);
    Node node{.kind = Node::Kind::kObject};
    for (const std::string& name : section->names(scene)) {
      node.children.emplace_back(GroupNode(*section->find(scene, name))).key = FormatText(name);
    }
    return node;
  }
  if (!field.is_repeated()) {
    return IsGroup(field) ? GroupNode(reflection.GetMessage(parent, &field))
                          : ScalarNode(parent, field, 0);
  }
  Node node{.kind = Node::Kind::kList};
  for (int i = 0; i < reflection.FieldSize(parent, &field); ++i) {
    node.children.push_back(IsGroup(field)
                                ? GroupNode(reflection.GetRepeatedMessage(parent, &field, i))
                                : ScalarNode(parent, field, i));
  }
  return node;
}

Node GroupNode(const Message& group) {
  std::vector<const Field*> fields;
  group.GetReflection()->ListFields(group, &fields);
  std::sort(fields.begin(), fields.end(),
            [](const Field* a, const Field* b) { return a->index() < b->index(); });
  Node node{.kind = Node::Kind::kObject};
  for (const Field* field : fields) {
    if (HasTrait(*field, v1::Param::DERIVED)) continue;
    node.children.emplace_back(FieldNode(group, *field)).key = field->name();
  }
  return node;
}

std::string OneLine(const Node& node) {
  if (node.kind == Node::Kind::kScalar) return node.text;
  std::vector<std::string> parts;
  parts.reserve(node.children.size());
  for (const Node& child : node.children) {
    parts.push_back(child.key.empty() ? OneLine(child) : child.key + ": " + OneLine(child));
  }
  return node.kind == Node::Kind::kList ? fmt::format("[{}]", fmt::join(parts, ", "))
                                        : fmt::format("{{{}}}", fmt::join(parts, ", "));
}

// Entities and keys get a line each, so that changing one changes one line.
bool WantsBlock(const Node& node, size_t indent) {
  const auto is_group = [](const Node& child) { return child.kind != Node::Kind::kScalar; };
  const auto& children = node.children;
  if (children.empty()) return false;
  if (indent == 0 || node.kind == Node::Kind::kList) {
    if (std::all_of(children.begin(), children.end(), is_group)) return true;
  }
  return std::any_of(children.begin(), children.end(),
                     [&](const Node& child) { return WantsBlock(child, indent + 2); });
}

void WriteBlock(const Node& parent, size_t indent, std::string& out) {
  for (const Node& node : parent.children) {
    const std::string head = std::string(indent, ' ') + (node.key.empty() ? "-" : node.key + ':');
    if (!WantsBlock(node, indent)) {
      const std::string line = head + ' ' + OneLine(node);
      if (line.size() <= kColumns || node.children.empty()) {
        out += line + '\n';
        continue;
      }
    }
    out += head + '\n';
    WriteBlock(node, indent + 2, out);
  }
}

}  // namespace

std::string WriteSceneYaml(const v1::Scene& scene) {
  std::string out;
  WriteBlock(GroupNode(scene), 0, out);
  return out.empty() ? "{}\n" : out;
}

}  // namespace squall
