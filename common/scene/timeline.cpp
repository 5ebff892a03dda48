#include "common/scene/timeline.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/scene/access.h"

namespace squall {
namespace {

std::vector<int> EntriesByTime(const v1::Scene& scene) {
  std::vector<int> order(scene.timeline_size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return scene.timeline(a).at() < scene.timeline(b).at(); });
  return order;
}

absl::Status CheckTimelineMayChange(const Path& path) {
  if (path.steps.empty() || path.IsSection()) return BadInput("it must name a value or an entity");
  // A model as a whole needs an import, but most of its values do not.
  const bool prepared =
      HasTrait(*path.steps.back().field, v1::Param::PREPARED) ||
      (path.steps.size() > 2 && HasTrait(*path.steps[1].field, v1::Param::PREPARED));
  if (prepared || path.Passes(v1::Param::RESTARTS) || path.Passes(v1::Param::LOAD_ONLY) ||
      path.subject().field_number == v1::Scene::kTimelineFieldNumber) {
    return BadInput("the timeline cannot change {}", path.text());
  }
  return absl::OkStatus();
}

absl::StatusOr<Path> PathOfEntry(const v1::TimelineEntry& entry, const v1::Scene& scene) {
  if (int{entry.has_set()} + int{entry.has_spawn()} + int{entry.has_remove()} != 1) {
    return BadInput("it must have exactly one of set, spawn and remove");
  }
  if (entry.has_set() && !entry.has_to()) return BadInput("set needs a value in `to`");
  if (entry.has_remove() && entry.has_to()) return BadInput("remove takes no `to`");
  ASSIGN_OR_RETURN(Path path, ParsePath(entry.set() + entry.spawn() + entry.remove()));
  RETURN_IF_ERROR(CheckTimelineMayChange(path));
  if (entry.has_spawn() && !path.IsEntity()) {
    return BadInput("spawn must name an entity, such as motors.blast");
  }
  if (const Subject subject = path.subject(); !entry.has_spawn() && !HasSubject(scene, subject)) {
    return BadInput("{}", DescribeMissing(scene, *SectionOf(subject.field()), subject.name));
  }
  return path;
}

}  // namespace

std::vector<Cue> ScheduleTimeline(const v1::Scene& resolved) {
  // 0.1 s at 60 Hz is tick 6, though the product may round to a hair above that.
  constexpr double kSlackTicks = 1e-4;
  std::vector<Cue> cues;
  for (const int entry : EntriesByTime(resolved)) {
    const double seconds = resolved.timeline(entry).at() - resolved.start_time();
    const double tick = std::ceil(seconds * resolved.tick_rate() - kSlackTicks);
    cues.push_back({static_cast<uint64_t>(std::max(tick, 0.0)), entry});
  }
  return cues;
}

void ApplyTimelineEntry(const v1::TimelineEntry& entry, const v1::Scene& scene, Draft& draft,
                        Problems& problems) {
  const absl::StatusOr<Path> path = PathOfEntry(entry, scene);
  if (!path.ok()) return problems.Add({"", MessageOf(path.status())});
  draft.Apply(*path, entry.has_remove() ? RemoveChange("") : SetChange("", entry.to()), problems);
  if (problems.empty()) draft.Validate(problems);
}

void ValidateTimeline(const v1::Scene& sparse, const v1::Library& library, Problems& problems) {
  if (sparse.timeline().empty()) return;
  v1::Scene scene = sparse;
  for (const int entry : EntriesByTime(sparse)) {
    Draft draft(scene, library);
    Problems found;
    ApplyTimelineEntry(sparse.timeline(entry), scene, draft, found);
    if (found.empty()) draft.Keep();
    for (const Problems::Problem& problem : found.listed()) {
      problems.Add(fmt::format("timeline[{}]", entry), "cannot happen: {}", problem.message);
    }
  }
}

}  // namespace squall
