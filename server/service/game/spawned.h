// Keeps what games and play tools have spawned from outliving them, or getting in an artist's way.
#pragma once

#include <set>

#include "server/service/sturdy_world.h"

namespace squall {

// Applies and records an edit, or refuses it.
using ApplyEdit = absl::FunctionRef<absl::Status(const v1::Edit&)>;

// Takes back what transient edits and games' poses have done to the subjects, and to whatever such
// edits have put on those that then go.
void Dismiss(const SturdyWorld& stage, std::set<Subject> subjects, ApplyEdit apply);

// Adds to an artist's edit the removal of whatever was spawned on the entities that it removes.
// That is in no list of theirs, and would stand in their way.
void RemoveSpawnedDependants(const SceneState& scene, v1::Edit& edit);

// Adds to an artist's edit the joints that it rides on and that only a game has named so far, so
// that the scene still holds together when the game has gone.
void AdoptGameJoints(const World& world, v1::Edit& edit);

}  // namespace squall
