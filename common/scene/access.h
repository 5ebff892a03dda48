// Reading and changing one scene by path.
#pragma once

#include <string_view>
#include <vector>

#include "common/base/status.h"
#include "common/scene/path.h"
#include "common/scene/problems.h"
#include "common/scene/value.h"
#include "squall/v1/edit.pb.h"

namespace squall {

// The fields that are set, as a scene file would give them.
Value GroupToValue(const Message& group);

// Null where the scene leaves it unset. Fails if an entity or element on the way is missing.
absl::StatusOr<Value> GetValue(const v1::Scene& scene, const Path& path);
absl::StatusOr<Value> GetValue(const v1::Scene& scene, std::string_view path);

v1::Change SetChange(std::string_view path, Value value);
v1::Change RemoveChange(std::string_view path);

// Makes one change to a sparse scene, checking the value but not how it fits the rest. `path` is
// below a section, or is another top-level field. After a problem, its subject may be half changed.
void ApplyChange(const Path& path, const v1::Change& change, const v1::Library& library,
                 v1::Scene& scene, Problems& problems);

bool HasSubject(const v1::Scene& scene, const Subject& subject);
// Makes the subject in `to` as it is in `from`, removing it if it is absent there.
void CopySubject(const Subject& subject, const v1::Scene& from, v1::Scene& to);
// Each entity, and each other top-level field.
std::vector<Subject> AllSubjects(const v1::Scene& scene);

// "there is no motors.fun (did you mean fan?)".
std::string DescribeMissing(const v1::Scene& scene, const Section& section,
                            const std::string& name);

}  // namespace squall
