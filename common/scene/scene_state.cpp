#include "common/scene/scene_state.h"

#include <algorithm>

#include "common/scene/access.h"
#include "common/scene/library.h"
#include "common/scene/validate.h"

namespace squall {
namespace {

absl::StatusOr<Path> PathOfChange(const v1::Change& change) {
  ASSIGN_OR_RETURN(Path path, ParsePath(change.path()));
  if (path.steps.empty()) return BadInput("a change needs a path, such as ambient.speed");
  if (!change.has_set() && !change.remove()) {
    return BadInput("the change to {} neither sets nor removes it", path.text());
  }
  if (path.Passes(v1::Param::LOAD_ONLY)) {
    return BadInput("{} is read when the scene loads; change it in the file", path.text());
  }
  return path;
}

// Only these can make a timeline entry impossible.
bool MayBreakTimeline(const Path& path, const v1::Change& change) {
  const Path::Step& last = path.steps.back();
  return path.subject().field_number == v1::Scene::kTimelineFieldNumber || path.IsSection() ||
         (last.field->is_repeated() && (!change.has_set() || !last.name));
}

}  // namespace

SceneChanges SceneChanges::Everything(const v1::Scene& scene) {
  const std::vector<Subject> subjects = AllSubjects(scene);
  return {.subjects = {subjects.begin(), subjects.end()}, .teleport = true};
}

bool SceneChanges::Touches(int field_number) const {
  const auto first = subjects.lower_bound({field_number, ""});
  return first != subjects.end() && first->field_number == field_number;
}

std::vector<std::string> SceneChanges::Names(int field_number) const {
  std::vector<std::string> names;
  for (auto it = subjects.lower_bound({field_number, ""});
       it != subjects.end() && it->field_number == field_number; ++it) {
    names.push_back(it->name);
  }
  return names;
}

void ValidateScene(const v1::Scene& sparse, const v1::Library& library, Problems& problems) {
  for (const Subject& subject : AllSubjects(sparse)) {
    ValidateSubject(subject, sparse, library, problems);
  }
  ValidateTimeline(sparse, library, problems);
}

bool Restarts(const v1::Edit& edit) {
  return std::any_of(edit.changes().begin(), edit.changes().end(), [](const v1::Change& change) {
    const absl::StatusOr<Path> path = ParsePath(change.path());
    return path.ok() && path->Passes(v1::Param::RESTARTS);
  });
}

SceneState::SceneState(const v1::Scene& authored, v1::Library library)
    : SceneState(authored, authored, std::move(library)) {
  has_played_ = false;
}

SceneState::SceneState(v1::Scene authored, v1::Scene current, v1::Library library)
    : library_(std::move(library)),
      authored_(std::move(authored)),
      current_(std::move(current)),
      effective_(ResolveScene(current_, library_)),
      cues_(ScheduleTimeline(effective_)) {}

absl::StatusOr<SceneChanges> SceneState::Apply(const v1::Edit& edit) {
  return Apply(edit, [](const v1::Scene&, const SceneChanges&) { return absl::OkStatus(); });
}

absl::StatusOr<SceneChanges> SceneState::Apply(const v1::Edit& edit, Check check) {
  Draft authored(authored_, library_);
  Draft current(current_, library_);
  Problems problems;
  bool check_timeline = false;
  for (const v1::Change& change : edit.changes()) {
    const absl::StatusOr<Path> path = PathOfChange(change);
    if (!path.ok()) {
      problems.Add({change.path(), MessageOf(path.status())});
      continue;
    }
    // An entity that the timeline has spawned or removed is in only one of the two.
    const bool is_authored = HasSubject(authored_, path->subject());
    const bool is_current = HasSubject(current_, path->subject());
    const size_t problems_before = problems.count();
    if (is_current || !is_authored) current.Apply(*path, change, problems);
    if ((is_authored || !is_current) && problems.count() == problems_before) {
      authored.Apply(*path, change, problems);
    }
    check_timeline = check_timeline || MayBreakTimeline(*path, change);
  }
  if (problems.empty()) current.Validate(problems);
  if (problems.empty()) authored.Validate(problems);
  if (problems.empty() && check_timeline) ValidateTimeline(authored_, library_, problems);
  RETURN_IF_ERROR(problems.ToStatus());

  SceneChanges changes{.subjects = current.touched(), .teleport = edit.teleport()};
  RETURN_IF_ERROR(CheckAndKeep(current, changes, check));
  authored.Keep();
  if (changes.Touches(v1::Scene::kTimelineFieldNumber)) cues_ = ScheduleTimeline(effective_);
  return changes;
}

SceneChanges SceneState::PlayTimeline(uint64_t tick, Check check) {
  SceneChanges all{.teleport = true};
  const auto is_earlier = [](const Cue& cue, uint64_t than) { return cue.tick < than; };
  for (auto cue = std::lower_bound(cues_.begin(), cues_.end(), tick, is_earlier);
       cue != cues_.end() && cue->tick == tick; ++cue) {
    Draft draft(current_, library_);
    Problems problems;
    ApplyTimelineEntry(current_.timeline(cue->entry), current_, draft, problems);
    SceneChanges changes{.subjects = draft.touched(), .teleport = true};
    if (problems.empty() && CheckAndKeep(draft, changes, check).ok()) {
      has_played_ = true;
      all.subjects.merge(changes.subjects);
    }
  }
  return all;
}

void SceneState::Resolve(const std::set<Subject>& subjects) {
  for (const Subject& subject : subjects) ResolveSubject(subject, current_, library_, effective_);
}

absl::Status SceneState::CheckAndKeep(Draft& current, const SceneChanges& changes, Check check) {
  Resolve(changes.subjects);
  absl::Status status = check(effective_, changes);
  if (status.ok()) {
    current.Keep();
  } else {
    current.TakeBack();
    Resolve(changes.subjects);
  }
  return status;
}

}  // namespace squall
