// How the parts of a scene fit together. Single values are checked as they are bound.
#pragma once

#include <vector>

#include "common/scene/path.h"
#include "common/scene/problems.h"

namespace squall {

// Checks a subject that has changed: its references and rules, or, if it is gone, that nothing
// refers to it.
void ValidateSubject(const Subject& subject, const v1::Scene& sparse, const v1::Library& library,
                     Problems& problems);

// The paths of the fields that name this entity, such as `motors.wake.parent`.
std::vector<std::string> FindReferences(const Subject& entity, const v1::Scene& sparse,
                                        const v1::Library& library);

// For a scene that arrives as protobuf, and so has never been bound: checks each value's range.
absl::Status ValidateValues(const v1::Scene& scene);
absl::Status ValidateValues(const v1::Library& library);

}  // namespace squall
