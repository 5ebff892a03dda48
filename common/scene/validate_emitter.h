// Checks emitters' programs, and what those name.
#pragma once

#include "common/scene/path.h"
#include "common/scene/problems.h"
#include "squall/v1/scene.pb.h"

namespace squall {

void ValidateEmitter(const Subject& subject, const v1::Emitter& resolved, const v1::Scene& sparse,
                     Problems& problems);

// For an actor or an emitter that has been removed.
void ValidateNoProgramNames(const Subject& removed, const v1::Scene& sparse,
                            const v1::Library& library, Problems& problems);

}  // namespace squall
