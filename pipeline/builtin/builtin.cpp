#include "pipeline/builtin/builtin.h"

#include <array>

#include "common/assets/vertices.h"
#include "common/base/text.h"
#include "pipeline/builtin/generators.h"

namespace squall {
namespace {

struct Generator {
  std::string_view name;
  v1::ModelAsset (*make)();
};

constexpr std::array<Generator, 14> kGenerators = {{{"conifer", builtin::Conifer},
                                                    {"broadleaf", builtin::Broadleaf},
                                                    {"bush", builtin::Bush},
                                                    {"fern", builtin::Fern},
                                                    {"flower", builtin::Flower},
                                                    {"hair", builtin::Hair},
                                                    {"fur", builtin::Fur},
                                                    {"figure", builtin::Figure},
                                                    {"axe", builtin::Axe},
                                                    {"bird", builtin::Bird},
                                                    {"crab", builtin::Crab},
                                                    {"pampas", builtin::Pampas},
                                                    {"boat", builtin::Boat},
                                                    {"hare", builtin::Hare}}};

}  // namespace

absl::StatusOr<v1::ModelAsset> BuiltinModel(std::string_view name) {
  for (const Generator& generator : kGenerators) {
    if (generator.name != ToLower(name)) continue;
    v1::ModelAsset model = generator.make();
    // Where a surface shrinks to a point, some of its vertices are in no triangle.
    for (v1::ModelPart& part : *model.mutable_parts()) KeepVertices(part, CloseIndexGaps(part));
    return model;
  }
  const std::vector<std::string> names = BuiltinModelNames();
  return BadInput("there is no built-in model \"{}\"{}; choose {}", name, Suggestion(name, names),
                  ListChoices(names));
}

std::vector<std::string> BuiltinModelNames() {
  std::vector<std::string> names;
  names.reserve(kGenerators.size());
  for (const Generator& generator : kGenerators) names.emplace_back(generator.name);
  return names;
}

}  // namespace squall
