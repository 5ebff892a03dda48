#include "common/scene/yaml/writer.h"

#include <fmt/format.h>

#include <google/protobuf/util/message_differencer.h>
#include <vector>

#include "common/scene/access.h"
#include "common/scene/library.h"
#include "common/scene/path.h"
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
  SceneComments::Around comments;
  bool holds_comments = false;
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
  if (item.holds_comments) return true;
  if (indent == 0 || item.kind == Item::Kind::kList) {
    if (std::all_of(children.begin(), children.end(), is_group)) return true;
  }
  return std::any_of(children.begin(), children.end(),
                     [&](const Item& child) { return WantsBlock(child, indent + 2); });
}

void WriteBlock(const Item& parent, size_t indent, std::string& out) {
  for (const Item& item : parent.children) {
    const std::string head = std::string(indent, ' ') + (item.key.empty() ? "-" : item.key + ':');
    for (const std::string& comment : item.comments.above)
      out += std::string(indent, ' ') + comment + '\n';
    const std::string end =
        item.comments.beside.empty() ? "\n" : "  " + item.comments.beside + '\n';
    if (!WantsBlock(item, indent)) {
      const std::string line = head + ' ' + OneLine(item);
      if (line.size() <= kColumns || item.children.empty()) {
        out.append(line).append(end);
        continue;
      }
    }
    out.append(head).append(end);
    WriteBlock(item, indent + 2, out);
  }
}

void AttachComments(const Path& path, const SceneComments::Around& comments, Item& root) {
  std::vector<Item*> trail = {&root};
  const auto enter = [&](const std::string& key) {
    const auto child = std::ranges::find(trail.back()->children, key, &Item::key);
    return child != trail.back()->children.end() && trail.emplace_back(&*child) != nullptr;
  };
  for (const Path::Step& step : path.steps) {
    const bool has_field = enter(step.field->name());
    if (step.name && !(has_field && enter(FormatText(*step.name)))) return;
    if (!has_field || (step.index && *step.index >= std::ssize(trail.back()->children))) break;
    if (step.index) trail.push_back(&trail.back()->children[*step.index]);
  }
  SceneComments::Around& kept = trail.back()->comments;
  kept.above.insert(kept.above.end(), comments.above.begin(), comments.above.end());
  if (!comments.beside.empty())
    (kept.beside.empty() ? kept.beside : kept.above.emplace_back()) = comments.beside;
  trail.pop_back();
  for (Item* holder : trail) holder->holds_comments = true;
}

// Takes out each value of `group` for which `is_same` still holds without it.
void Prune(Message& group, const std::string& path, const SceneComments& comments,
           absl::FunctionRef<bool()> is_same) {
  const auto& reflection = *group.GetReflection();
  std::vector<const Field*> fields;
  reflection.ListFields(group, &fields);
  for (const Field* field : fields) {
    const std::string below = JoinPath(path, field->name());
    if (field->is_repeated() || comments.by_path.contains(below) ||
        HasTrait(*field, v1::Param::DERIVED) || HasTrait(*field, v1::Param::LOAD_ONLY)) {
      continue;
    }
    const std::unique_ptr<Message> before(group.New());
    CopyField(*field, group, *before);
    reflection.ClearField(&group, field);
    if (is_same()) continue;
    CopyField(*field, *before, group);
    if (IsGroup(*field)) Prune(*reflection.MutableMessage(&group, field), below, comments, is_same);
  }
}

}  // namespace

std::string WriteSceneYaml(const v1::Scene& scene, const SceneComments& comments) {
  Item root = GroupItem(scene);
  for (const auto& [text, around] : comments.by_path) {
    if (const absl::StatusOr<Path> path = ParsePath(text); path.ok())
      AttachComments(*path, around, root);
  }
  std::string out;
  for (const std::string& comment : comments.opening) out += comment + '\n';
  WriteBlock(root, 0, out);
  if (root.children.empty()) out += "{}\n";
  for (const std::string& comment : root.comments.above) out += comment + '\n';
  if (!root.comments.beside.empty()) out += root.comments.beside + '\n';
  for (const std::string& comment : comments.closing) out += comment + '\n';
  return out;
}

v1::Scene OnlyWhatDiffers(v1::Scene scene, const v1::Library& library,
                          const SceneComments& comments) {
  for (const Subject& subject : AllSubjects(scene)) {
    v1::Scene own, whole;
    CopySubject(subject, scene, own);
    ResolveSubject(subject, own, library, whole);
    const auto is_same = [&] {
      v1::Scene resolved;
      ResolveSubject(subject, own, library, resolved);
      return google::protobuf::util::MessageDifferencer::Equals(resolved, whole);
    };
    const Section* section = SectionOf(subject.field());
    if (section == nullptr) Prune(own, "", comments, is_same);
    if (section != nullptr)
      Prune(section->find_or_add(own, subject.name), subject.path(), comments, is_same);
    CopySubject(subject, own, scene);
  }
  return scene;
}

}  // namespace squall
