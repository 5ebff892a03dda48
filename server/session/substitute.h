// Playing a session's edits on another scene than the one that it was recorded with.
#pragma once

#include <functional>
#include <vector>

#include <span>
#include "server/sim/world.h"
#include "squall/v1/session.pb.h"

namespace squall {

struct Substitute {
  v1::Scene scene;
  v1::Library library;
  // Works out an edit's DERIVED fields again, given the authored scene that it is about to change.
  std::function<absl::Status(const v1::Scene&, v1::Edit&)> prepare;
};

// Where a recorded edit names a model as the session's scene had it, names today's instead.
void NameTodaysModels(const v1::Scene& recorded, const v1::Scene& today, v1::Edit& edit);

// What brings a base state's scene up to date with its file, but for what was edited before the
// base.
v1::Edit ChangesSinceRecording(const v1::SessionSetup& setup, const v1::Scene& today);

// A state as if its scene had been authored with this edit: the timeline so far still overrides it.
absl::StatusOr<v1::WorldState> Reauthor(const v1::WorldState& state, const v1::Edit& edit,
                                        std::span<const v1::Change> settings,
                                        const v1::Library& library, World::Host host);

}  // namespace squall
