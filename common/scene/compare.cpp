#include "common/scene/compare.h"

#include <set>

#include "common/scene/access.h"

namespace squall {
namespace {

const Value& ChildOrNull(const Value& parent, const std::string& key) {
  const auto& fields = parent.struct_value().fields();
  return fields.contains(key) ? fields.at(key) : Value::default_instance();
}

void CompareValues(const Value& before, const Value& after, const std::string& path,
                   std::vector<SceneDifference>& differences) {
  const bool both_groups = before.has_struct_value() && after.has_struct_value();
  if (!both_groups && SectionNamed(path) == nullptr) {
    if (FormatValue(before) != FormatValue(after)) differences.push_back({path, before, after});
    return;
  }
  std::set<std::string> keys;
  for (const Value* side : {&before, &after}) {
    for (const auto& entry : side->struct_value().fields()) keys.insert(entry.first);
  }
  for (const std::string& key : keys) {
    CompareValues(ChildOrNull(before, key), ChildOrNull(after, key), JoinPath(path, key),
                  differences);
  }
}

}  // namespace

std::vector<SceneDifference> CompareScenes(const v1::Scene& before, const v1::Scene& after) {
  std::vector<SceneDifference> differences;
  CompareValues(GroupToValue(before), GroupToValue(after), "", differences);
  return differences;
}

}  // namespace squall
