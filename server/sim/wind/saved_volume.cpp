#include "server/sim/wind/saved_volume.h"

#include <algorithm>
#include <cstdlib>

#include "common/base/status.h"
#include "server/sim/wind/kernels.h"

namespace squall {

v1::SavedVolume PackVolume(std::span<const int32_t> units) {
  v1::SavedVolume saved;
  int32_t previous = 0;
  for (auto at = units.begin();;) {
    const auto run = std::find_if(at, units.end(), [](int32_t value) { return value != 0; });
    if (run == units.end()) return saved;
    const auto run_end = std::find(run, units.end(), 0);
    saved.add_runs(run - at);
    saved.add_runs(run_end - run);
    for (at = run; at != run_end; previous = *at++) saved.add_differences(*at - previous);
  }
}

absl::StatusOr<std::vector<int32_t>> UnpackVolume(const v1::SavedVolume& saved, size_t count) {
  uint64_t covered = 0;
  uint64_t listed = 0;
  for (int i = 0; i < saved.runs_size(); ++i) {
    covered += saved.runs(i);
    if (i % 2 == 1) listed += saved.runs(i);
  }
  if (saved.runs_size() % 2 != 0 || covered > count ||
      listed != static_cast<uint64_t>(saved.differences_size())) {
    return Damaged("the saved wind does not fit a volume of {} cells", count / 3);
  }

  std::vector<int32_t> units(count);
  auto at = units.begin();
  auto difference = saved.differences().begin();
  int64_t value = 0;
  for (int i = 0; i < saved.runs_size(); i += 2) {
    at += saved.runs(i);
    for (const auto run_end = at + saved.runs(i + 1); at != run_end; ++at) {
      value += *difference++;
      if (std::abs(value) > kernel::kMaxUnits) return Damaged("the saved wind exceeds 128 m/s");
      *at = static_cast<int32_t>(value);
    }
  }
  return units;
}

}  // namespace squall
