#include "server/session/substitute.h"

#include <algorithm>

#include "common/scene/access.h"
#include "common/scene/compare.h"

namespace squall {
namespace {

v1::Change ChangeFor(const SceneDifference& difference) {
  return IsNull(difference.after) ? RemoveChange(difference.path)
                                  : SetChange(difference.path, difference.after);
}

v1::Edit EditBetween(const v1::Scene& from, const v1::Scene& to) {
  v1::Edit edit;
  edit.set_teleport(true);
  for (const SceneDifference& difference : CompareScenes(from, to))
    *edit.add_changes() = ChangeFor(difference);
  return edit;
}

v1::Scene WithoutTimeline(v1::Scene scene) {
  scene.clear_timeline();
  return scene;
}

// With the timeline played up to the tick, and then left out.
v1::Scene PlayedTo(uint64_t tick, const v1::Scene& authored, const v1::Library& library) {
  SceneState scene(authored, library);
  std::set<uint64_t> ticks;
  for (const Cue& cue : ScheduleTimeline(scene.effective())) {
    if (cue.tick <= tick) ticks.insert(cue.tick);
  }
  for (const uint64_t due : ticks) {
    scene.PlayTimeline(due, [](const v1::Scene&, const SceneChanges&) { return absl::OkStatus(); });
  }
  return WithoutTimeline(scene.current());
}

void ReplaceText(const std::string& from, const std::string& to, Value& value) {
  if (value.has_string_value() && value.string_value() == from) value.set_string_value(to);
  if (!value.has_struct_value()) return;
  for (auto& [key, child] : *value.mutable_struct_value()->mutable_fields())
    ReplaceText(from, to, child);
}

// Returns whether it dropped any.
bool DropChanges(v1::Edit& edit, absl::FunctionRef<bool(const v1::Change&)> chosen) {
  auto& changes = *edit.mutable_changes();
  const int before = changes.size();
  changes.erase(std::remove_if(changes.begin(), changes.end(), chosen), changes.end());
  return changes.size() < before;
}

bool IsUnder(std::span<const v1::Change> settings, const v1::Change& change) {
  const absl::StatusOr<Path> path = ParsePath(change.path());
  return path.ok() && std::ranges::any_of(settings, [&](const v1::Change& setting) {
           const absl::StatusOr<Path> set = ParsePath(setting.path());
           return set.ok() && set->Contains(*path);
         });
}

}  // namespace

void NameTodaysModels(const v1::Scene& recorded, const v1::Scene& today, v1::Edit& edit) {
  for (const std::string& name : SortedNames(recorded.models())) {
    const v1::Model* now = FindEntity(today.models(), name);
    if (now == nullptr) continue;
    for (v1::Change& change : *edit.mutable_changes()) {
      if (change.has_set())
        ReplaceText(recorded.models().at(name).asset(), now->asset(), *change.mutable_set());
    }
  }
}

v1::Edit ChangesSinceRecording(const v1::SessionSetup& setup, const v1::Scene& today) {
  std::vector<Path> edited;
  for (const SceneDifference& difference : CompareScenes(setup.scene(), setup.base().authored())) {
    if (absl::StatusOr<Path> path = ParsePath(difference.path); path.ok()) edited.push_back(*path);
  }
  v1::Edit edit;
  for (const SceneDifference& difference : CompareScenes(setup.scene(), today)) {
    const absl::StatusOr<Path> path = ParsePath(difference.path);
    const auto holds_it = [&](const Path& other) { return other.Contains(*path); };
    if (path.ok() && !path->Passes(v1::Param::LOAD_ONLY) &&
        std::none_of(edited.begin(), edited.end(), holds_it)) {
      *edit.add_changes() = ChangeFor(difference);
    }
  }
  return edit;
}

absl::StatusOr<v1::WorldState> Reauthor(const v1::WorldState& state, const v1::Edit& edit,
                                        std::span<const v1::Change> settings,
                                        const v1::Library& library, World::Host host) {
  // The systems go from the old scene to the new by an edit, in a world that has no timeline.
  v1::WorldState flat = state;
  const v1::Scene before =
      WithoutTimeline(state.has_current() ? state.current() : state.authored());
  *flat.mutable_authored() = before;
  flat.clear_current();
  ASSIGN_OR_RETURN(const std::unique_ptr<World> world, World::Restore(flat, library, host));

  SceneState authored(state.authored(), library);
  RETURN_IF_ERROR(authored.Apply(edit).status());
  SceneState after(PlayedTo(state.tick(), authored.authored(), library), library);
  // An edit that came after a timeline entry still holds, where it can.
  v1::Edit held = EditBetween(PlayedTo(state.tick(), state.authored(), library), before);
  DropChanges(held, [&](const v1::Change& change) { return IsUnder(settings, change); });
  // One may need another, so what is refused is tried again for as long as any is taken.
  const auto is_taken = [&](const v1::Change& change) {
    v1::Edit single;
    *single.add_changes() = change;
    return after.Apply(single).ok();
  };
  while (DropChanges(held, is_taken)) {
  }
  RETURN_IF_ERROR(world->Apply(EditBetween(before, after.authored())));

  v1::WorldState result = world->Save();
  *result.mutable_current() = result.authored();
  *result.mutable_current()->mutable_timeline() = authored.authored().timeline();
  *result.mutable_authored() = authored.authored();
  return result;
}

}  // namespace squall
