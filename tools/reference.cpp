// Writes docs/reference.md from the schema.

#include <fmt/format.h>

#include <deque>
#include <set>

#include "common/base/text.h"
#include "common/particles/program.h"
#include "common/scene/yaml/reader.h"
#include "tools/commands.h"
#include "tools/output.h"

namespace squall {
namespace {

struct ReferenceFlags {};

std::string KindOf(const Field& field) {
  const v1::Param& param = ParamOf(field);
  if (IsGroup(field)) {
    const std::string type = GroupType(field).name();
    std::string link = fmt::format("[{}](#{})", type, ToLower(type));
    if (!field.is_repeated()) return link;
    return fmt::format("{} {}, {} at most", link, field.is_map() ? "by name" : "list",
                       param.limit());
  }
  if (IsFreeValue(field)) return "any value";
  if (field.cpp_type() == Field::CPPTYPE_BOOL) return "true or false";
  if (const std::vector<std::string> words = WordsOf(field); !words.empty())
    return ListChoices(words);
  if (HasTrait(field, v1::Param::PRESET)) {
    for (const Section& section : Sections()) {
      const std::vector<std::string> names = section.names(BuiltinLibrary().presets());
      if (&GroupType(*section.field) == field.containing_type() && !names.empty()) {
        return fmt::format("{} or one of your own", fmt::join(names, ", "));
      }
    }
  }
  if (!param.refers_to().empty()) return "a name in `" + param.refers_to() + '`';
  if (field.cpp_type() == Field::CPPTYPE_STRING)
    return field.is_repeated() ? "list of text" : "text";
  if (HasTrait(field, v1::Param::DIRECTION)) return "[x, y, z], not all 0";
  std::string kind = DescribeRange(field);
  if (IsVector(field) && PartsOf(field) == 2) kind = "[x, y], " + kind;
  if (IsVector(field) && PartsOf(field) == 3)
    kind = (HasTrait(field, v1::Param::SCALE) ? "one number or [x, y, z], " : "[x, y, z], ") + kind;
  if (field.is_repeated()) kind = "list of " + kind;
  for (const v1::NamedValue& named : param.named())
    kind += fmt::format(", {} ({})", named.name(), named.value());
  return kind;
}

std::string ListParticleWords() {
  std::string text =
      "\n## Particle programs\n\nWhat a [program](particles.md) may name.\n\n"
      "| Name | Use | Meaning |\n|---|---|---|\n";
  for (const particles::Word& word : particles::Vocabulary())
    text += fmt::format("| `{}` | `{}` | {} |\n", word.name, word.signature, word.help);
  return text;
}

absl::StatusOr<int> PrintReference(const ReferenceFlags& /*flags*/, bool json) {
  std::string text =
      "# Scene reference\n\nEvery key of a scene. [Scenes](scenes.md) says how they fit together. "
      "`squall reference` writes this\n"
      "page from `proto/squall/v1/scene.proto`.\n";
  Json types = Json::object();
  std::set<const Descriptor*> seen;
  for (std::deque<const Descriptor*> waiting = {v1::Scene::descriptor()}; !waiting.empty();
       waiting.pop_front()) {
    const Descriptor& type = *waiting.front();
    text += fmt::format("\n## {}\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n",
                        type.name());
    for (const Field* field : FieldsOf(type)) {
      if (HasTrait(*field, v1::Param::DERIVED)) continue;
      if (IsGroup(*field) && seen.insert(&GroupType(*field)).second)
        waiting.push_back(&GroupType(*field));
      const v1::Param& param = ParamOf(*field);
      const std::string fallback =
          HasTrait(*field, v1::Param::REQUIRED) ? "required" : param.default_();
      text += fmt::format("| `{}` | {} | {} | {} |\n", field->name(), KindOf(*field), fallback,
                          param.help());
      types[type.name()][field->name()] = {{"value", KindOf(*field)},
                                           {"unit", param.unit()},
                                           {"default", param.default_()},
                                           {"help", param.help()}};
    }
  }
  return Print(json, types, text + ListParticleWords());
}

}  // namespace

void AddReference(CommandLine& line) {
  Declare(line, kSceneCommands, "reference", "List every key of a scene", PrintReference);
}

}  // namespace squall
