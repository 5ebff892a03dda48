#pragma once

#include <string>

#include "common/scene/yaml/comments.h"
#include "squall/v1/scene.pb.h"

namespace squall {

// The fields that are set, in the schema's order, with entities in order of name. It reads back as
// the same scene, but for DERIVED fields, which are left out.
// A comment whose value has gone moves up to what held that, unless its entity has gone too.
std::string WriteSceneYaml(const v1::Scene& scene, const SceneComments& comments = {});

// Without the values that presets and defaults would give anyway, but for those with a comment.
v1::Scene OnlyWhatDiffers(v1::Scene scene, const v1::Library& library,
                          const SceneComments& comments);

}  // namespace squall
