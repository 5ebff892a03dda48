#include "server/service/game/spawned.h"

#include <algorithm>

#include "common/scene/access.h"
#include "common/scene/validate.h"
#include "server/sim/actors/actor_system.h"

namespace squall {
namespace {

void AddRiders(const SceneState& scene, std::set<Subject>& subjects) {
  std::vector<Subject> unchecked(subjects.begin(), subjects.end());
  while (!unchecked.empty()) {
    const Subject subject = unchecked.back();
    unchecked.pop_back();
    if (subject.field_number != v1::Scene::kActorsFieldNumber ||
        HasSubject(scene.authored(), subject))
      continue;
    for (const std::string& reference : FindReferences(subject, scene.current(), scene.library())) {
      const absl::StatusOr<Path> path = ParsePath(reference);
      if (path.ok() && subjects.insert(path->subject()).second)
        unchecked.push_back(path->subject());
    }
  }
}

bool NamesJointOf(const std::string& actor, const Value& value) {
  return value.string_value().starts_with(actor + '/') ||
         std::ranges::any_of(value.struct_value().fields(),
                             [&](const auto& field) { return NamesJointOf(actor, field.second); });
}

}  // namespace

void Dismiss(const SturdyWorld& stage, std::set<Subject> subjects, ApplyEdit apply) {
  v1::Edit release;
  release.set_transient(true);
  for (const std::string& actor : stage->actors().DrivenActors()) {
    if (!subjects.contains({v1::Scene::kActorsFieldNumber, actor})) continue;
    v1::ActorPose& pose = *release.add_poses();
    pose.set_actor(actor);
    pose.set_release(true);
  }
  apply(release).IgnoreError();

  AddRiders(stage->scene(), subjects);
  const auto undo = [&](absl::FunctionRef<bool(const Subject&)> chosen) {
    return apply(stage->scene().UndoTransients(chosen)).ok();
  };
  if (undo([&](const Subject& subject) { return subjects.contains(subject); })) return;
  // Something still needs one of them. Actors come first in the set, and go last.
  for (const Subject& subject : std::vector(subjects.rbegin(), subjects.rend())) {
    undo([&](const Subject& other) { return other == subject; });
  }
}

void RemoveSpawnedDependants(const SceneState& scene, v1::Edit& edit) {
  // The list grows as it is read.
  for (int i = 0; i < edit.changes_size() && !edit.transient(); ++i) {
    const absl::StatusOr<Path> path = ParsePath(edit.changes(i).path());
    if (edit.changes(i).has_set() || !path.ok() || !path->IsEntity()) continue;
    for (const std::string& reference :
         FindReferences(path->subject(), scene.current(), scene.library())) {
      const absl::StatusOr<Path> dependant = ParsePath(reference);
      if (!dependant.ok() || HasSubject(scene.authored(), dependant->subject())) continue;
      const std::string text = dependant->subject().path();
      if (std::ranges::count(edit.changes(), text, &v1::Change::path) == 0)
        *edit.add_changes() = RemoveChange(text);
    }
  }
}

void AdoptGameJoints(const World& world, v1::Edit& edit) {
  if (edit.transient()) return;
  for (const std::string& actor : world.actors().DrivenActors()) {
    const auto rides = [&](const v1::Change& change) { return NamesJointOf(actor, change.set()); };
    if (!world.scene().authored().actors().contains(actor) ||
        std::ranges::none_of(edit.changes(), rides))
      continue;
    const std::string path = JoinPath("actors", actor) + ".joints";
    const Value joints = GetValue(world.scene().effective(), path).value_or(Value());
    *edit.add_changes() = SetChange(path, joints);
  }
}

}  // namespace squall
