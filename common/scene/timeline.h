// The scene's timeline: changes that happen at set times.
#pragma once

#include <cstdint>
#include <vector>

#include "common/scene/draft.h"
#include "common/scene/problems.h"

namespace squall {

struct Cue {
  uint64_t tick = 0;  // The first at or after the entry's time.
  int entry = 0;      // Index into Scene.timeline.
};

// In the order in which they happen.
std::vector<Cue> ScheduleTimeline(const v1::Scene& resolved);

// Makes an entry's change in `draft`, which holds `scene`, and validates it.
void ApplyTimelineEntry(const v1::TimelineEntry& entry, const v1::Scene& scene, Draft& draft,
                        Problems& problems);

// Plays the whole timeline on a copy of the scene, and reports each entry that would fail.
void ValidateTimeline(const v1::Scene& sparse, const v1::Library& library, Problems& problems);

}  // namespace squall
