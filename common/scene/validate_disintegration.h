// What the schema cannot know to be wrong with a disintegration.
#pragma once

#include "common/scene/path.h"
#include "common/scene/problems.h"
#include "squall/v1/scene.pb.h"

namespace squall {

void ValidateDisintegration(const Subject& subject, const v1::Disintegration& resolved,
                            const v1::Scene& sparse, Problems& problems);

}  // namespace squall
