// Keeps a copy of a scene up to date at the cost of what has changed.
#pragma once

#include <set>

#include "absl/status/status.h"
#include "common/scene/path.h"
#include "squall/v1/service.pb.h"

namespace squall {

// `head` gives the revision, the name and the overrides.
v1::ScenePatch MakeScenePatch(const v1::SceneView& head, const v1::Scene& authored,
                              const v1::Scene& effective, const std::set<Subject>& subjects);

// Returns the subjects that it has replaced.
absl::StatusOr<std::set<Subject>> ApplyScenePatch(const v1::ScenePatch& patch, v1::SceneView& view);

// Those in which two views differ. It reads all of both.
std::set<Subject> DifferingSubjects(const v1::SceneView& a, const v1::SceneView& b);

}  // namespace squall
