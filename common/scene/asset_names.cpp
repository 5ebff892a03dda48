#include "common/scene/asset_names.h"

#include "common/scene/path.h"
#include "common/scene/value.h"

namespace squall {
namespace {

bool NamesAsset(const Field& field) {
  return field.cpp_type() == Field::CPPTYPE_STRING && HasTrait(field, v1::Param::DERIVED) &&
         !HasTrait(field, v1::Param::PRESET);
}

// `value` is for the field, or for one entity of it.
void CollectAssets(const Field& field, bool is_entity, const Value& value,
                   std::set<std::string>& hashes) {
  if (NamesAsset(field) && !value.string_value().empty()) hashes.insert(value.string_value());
  if (!IsGroup(field)) return;
  for (const auto& [key, child] : value.struct_value().fields()) {
    if (field.is_map() && !is_entity) {
      CollectAssets(field, true, child, hashes);
    } else if (const Field* below = FindField(GroupType(field), key)) {
      CollectAssets(*below, false, child, hashes);
    }
  }
}

}  // namespace

std::set<std::string> AssetsNamedBy(const v1::Scene& scene) {
  std::set<std::string> hashes;
  for (const Section& section : Sections()) {
    for (const Field* field : FieldsOf(GroupType(*section.field))) {
      if (!NamesAsset(*field)) continue;
      for (const std::string& name : section.names(scene)) {
        const Message& entity = *section.find(scene, name);
        hashes.insert(entity.GetReflection()->GetString(entity, field));
      }
    }
  }
  hashes.erase("");
  return hashes;
}

std::set<std::string> AssetsNamedBy(const v1::Edit& edit) {
  std::set<std::string> hashes;
  for (const v1::Change& change : edit.changes()) {
    if (!change.set().has_string_value() && !change.set().has_struct_value()) continue;
    const absl::StatusOr<Path> path = ParsePath(change.path());
    if (!path.ok() || path->steps.empty()) continue;
    CollectAssets(*path->steps.back().field, path->IsEntity(), change.set(), hashes);
  }
  return hashes;
}

}  // namespace squall
