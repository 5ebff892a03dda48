#pragma once

#include "pipeline/bake/binding.h"
#include "pipeline/bake/walk.h"

namespace squall::bake {

// Finds the limbs among `points`, which walk.Spread returned, and binds each point to its own.
// With `has_trunk` the longest way up is the trunk, which needs no bone, and its limbs are
// branches; without, that way is itself a branch. Limbs of branches are twigs. What is finer than
// that, or shorter than `shortest`, moves with the limb that carries it.
void InferSkeleton(const Mesh& mesh, const Neighbours& neighbours, const Walk& walk,
                   const Indices& points, bool has_trunk, float shortest, Binding& binding);

// Adds a bone below `parent`, which may be kNone. Below a twig there is no room, so it returns
// that.
uint32_t AddBone(const glm::vec3& origin, const glm::vec3& tip, uint32_t parent, Binding& binding);

}  // namespace squall::bake
