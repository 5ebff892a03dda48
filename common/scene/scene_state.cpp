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

bool MayBeTransient(const Path& path) {
  return !path.IsSection() && !path.Passes(v1::Param::PREPARED) &&
         !path.Passes(v1::Param::RESTARTS) &&
         path.subject().field_number != v1::Scene::kTimelineFieldNumber;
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
    if (edit.transient()) {
      if (MayBeTransient(*path)) {
        current.Apply(*path, change, problems);
      } else {
        problems.Add(path->text(), "cannot be changed by a transient edit");
      }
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
  // One that the timeline has removed is touched in the authored scene alone.
  if (authored.touched() != changes.subjects) Note(authored.touched());
  authored.Keep();
  for (const v1::Change& change : edit.changes()) {
    if (edit.transient()) NoteTransient(*ParsePath(change.path()));
  }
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

SceneChanges SceneState::TendEffects(double time) {
  SceneChanges changes{.teleport = true};
  for (const auto& [name, effect] : effective_.effects()) {
    const bool has_ended = !effect.loop() && time > effect.start() + effect.duration();
    if (!effect.has_start()) {
      current_.mutable_effects()->at(name).set_start(time);
    } else if (has_ended && !authored_.effects().contains(name)) {
      current_.mutable_effects()->erase(name);
      transient_.erase({v1::Scene::kEffectsFieldNumber, name});
    } else {
      continue;
    }
    changes.subjects.insert({v1::Scene::kEffectsFieldNumber, name});
    has_played_ = true;
  }
  Resolve(changes.subjects);
  Note(changes.subjects);
  return changes;
}

void SceneState::NoteTransient(Path path) {
  has_played_ = true;
  const Subject subject = path.subject();
  // An element or a part may come from a preset, so its whole field is what goes back.
  const bool is_in_both = HasSubject(authored_, subject) && HasSubject(current_, subject);
  path.steps.resize(std::min<size_t>(path.steps.size(), is_in_both ? 2 : 1));
  path.steps.back().index.reset();
  path.component.reset();
  path.member.reset();
  const auto text_in = [&](const v1::Scene& scene) {
    return FormatValue(GetValue(scene, path).value_or(Value()));
  };
  std::set<std::string>& paths = transient_[subject];
  if (path.steps.size() == 1) paths.clear();
  if (text_in(authored_) == text_in(current_)) {
    paths.erase(path.text());
  } else {
    paths.insert(path.text());
  }
  if (paths.empty()) transient_.erase(subject);
}

std::vector<std::string> SceneState::TransientPaths() const {
  std::vector<std::string> all;
  for (const auto& [subject, paths] : transient_) all.insert(all.end(), paths.begin(), paths.end());
  return all;
}

absl::Status SceneState::RestoreTransientPath(std::string_view text) {
  ASSIGN_OR_RETURN(Path path, ParsePath(text));
  if (path.steps.empty() || !MayBeTransient(path)) return Damaged("a saved path is not transient");
  NoteTransient(std::move(path));
  return absl::OkStatus();
}

v1::Edit SceneState::UndoTransients(absl::FunctionRef<bool(const Subject&)> chosen) const {
  v1::Edit edit;
  edit.set_transient(true);
  edit.set_teleport(true);
  for (const auto& [subject, paths] : transient_) {
    if (!chosen(subject)) continue;
    for (const std::string& path : paths) {
      Value value = GetValue(authored_, path).value_or(Value());
      if (!HasSubject(current_, subject) && (IsNull(value) || path != subject.path())) continue;
      *edit.add_changes() = IsNull(value) ? RemoveChange(path) : SetChange(path, std::move(value));
    }
  }
  return edit;
}

void SceneState::Note(const std::set<Subject>& subjects) {
  constexpr size_t kMostRemembered = 4096;
  if (subjects.empty()) return;
  ++change_count_;
  for (const Subject& subject : subjects) {
    journal_.emplace_back(change_count_, subject);
    if (journal_.size() <= kMostRemembered) continue;
    forgotten_count_ = journal_.front().first;
    journal_.pop_front();
  }
}

std::optional<std::set<Subject>> SceneState::TouchedSince(uint64_t change_count) const {
  if (change_count < forgotten_count_ || change_count > change_count_) return std::nullopt;
  std::set<Subject> subjects;
  for (auto entry = journal_.rbegin(); entry != journal_.rend() && entry->first > change_count;
       ++entry) {
    subjects.insert(entry->second);
  }
  return subjects;
}

void SceneState::Resolve(const std::set<Subject>& subjects) {
  for (const Subject& subject : subjects) ResolveSubject(subject, current_, library_, effective_);
}

absl::Status SceneState::CheckAndKeep(Draft& current, const SceneChanges& changes, Check check) {
  Resolve(changes.subjects);
  absl::Status status = check(effective_, changes);
  if (status.ok()) {
    Note(changes.subjects);
    current.Keep();
  } else {
    current.TakeBack();
    Resolve(changes.subjects);
  }
  return status;
}

}  // namespace squall
