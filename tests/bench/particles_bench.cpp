// Particles against a loop written for the job, by the million, among vorticals, and under edits.
#include <chrono>

#include "common/base/os.h"
#include "common/particles/program.h"
#include "server/compute/cpu_compute.h"
#include "server/sim/wind/wind_field.h"
#include "tests/bench/timing.h"
#include "tests/server/sim/particles/swarms.h"

namespace squall {
namespace {

std::string Blizzard(int count, const std::string& more = "") {
  return fmt::format(R"(
ambient: {{speed: breezy}}
motors: {{fan: {{position: [-8, 8, 0], radius: 6}}, swirl: {{kind: vortex, position: [5, 8, 0], radius: 6}}}}
emitters:
  a: {{rate: 0, burst: {}, lifetime: 0, shape: box, extent: [18, 10, 28], position: [-6, 8, 0], gravity: 1, drag: 1}}
)",
                     count) +
         more;
}

// The same sampler and arithmetic, a particle at a time, with no hash and no ages.
[[gnu::flatten]] void StepPlainly(const WindField& wind, std::span<glm::vec3> positions,
                                  std::span<glm::vec3> velocities) {
  using kernel::Lerp, kernel::vec3;
  const kernel::LocalAmbient ambient = AmbientAround(wind.ambient(), {});
  const glm::vec3 corner = wind.box().origin();
  const float dt = 1.0F / 60, keep = std::exp(-dt);
  const glm::vec4* const cells = wind.cells().data();
  for (size_t i = 0; i < positions.size(); ++i) {
    const glm::vec3 point = positions[i] - corner;
    glm::vec3 air = kernel::AmbientWind(ambient, positions[i]);
    if (const float fade = kernel::VolumeFade(point, wind.box().cells); fade > 0) {
      const kernel::VolumeTaps taps = kernel::FindVolumeTaps(point, wind.box().cells);
      air += BLEND_VOLUME(cells, taps) * fade;
    }
    velocities[i] = velocities[i] * keep + (air - glm::vec3(0, 1, 0)) * (1 - keep);
    positions[i] += velocities[i] * dt;
  }
}

void CompareWithALoop() {
  for (const std::string& kernels : CpuKernelChoices()) {
    Lab lab(Blizzard(100'000), {.backend = Backend::kCpu, .threads = 1, .kernels = kernels});
    lab.Run(10);
    std::vector<glm::vec3> positions, velocities(100'000);
    for (const auto& [id, place] : PlacesOf(lab)) positions.emplace_back(place);
    // In turns, so that a busy host slows both alike.
    std::vector<double> ours(40), loops(40);
    for (size_t i = 0; i < ours.size(); ++i) {
      ours[i] = MedianOfSystem(lab.world(), "particles", 1);
      loops[i] = MedianOf(1, [&] { StepPlainly(lab.world().wind(), positions, velocities); });
    }
    fmt::print(
        "100,000 on one thread, {}: {:.2f} ms with the hash; a plain loop {:.2f} ms, {:.1f} times "
        "as long\n",
        kernels, Median(ours), Median(loops), Median(loops) / Median(ours));
  }
}

void TimeAMillion() {
  const auto before = static_cast<double>(ResidentBytes());
  Lab lab(Blizzard(1'000'000), {.backend = Backend::kCpu, .threads = 2});
  const double time = MedianOf(90, [&] { lab.Run(1); });
  fmt::print("1,000,000 and the default volume, two threads: {:.2f} ms a tick; {:.0f} bytes each\n",
             time, (static_cast<double>(ResidentBytes()) - before) / 1e6);
}

void TimeVorticals() {
  Lab lab(
      Blizzard(100'000,
               "  v: {rate: 0, burst: 500, lifetime: 0, drag: 0, shape: box, extent: [32, 12, 32], "
               "position: [0, 8, 0], vortical: {radius: 1.5, around: 3}}"));
  const double without = MedianOfSystem(lab.world(), "particles", 20);
  Must(lab.Edit({"emitters.a.vorticals=1"}));
  const double cost = MedianOfSystem(lab.world(), "particles", 20) - without;

  std::vector<glm::vec3> places, centres;
  for (const auto& [id, place] : PlacesOf(lab)) places.emplace_back(place);
  for (const auto& [id, place] : PlacesOf(lab, "v")) centres.emplace_back(place);
  int touches = 0;
  const double all = MedianOf(3, [&] {
    for (const glm::vec3& place : places) {
      for (const glm::vec3& centre : centres)
        touches += glm::dot(place - centre, place - centre) < 2.25F;
    }
  });
  fmt::print(
      "500 vorticals add {:.2f} ms to 100,000; only testing all against all takes {:.1f} ms, "
      "{:.1f} times "
      "as long ({} touch)\n",
      cost, all, all / cost, touches / 3);
}

void TimeEdits() {
  for (const Backend backend : {Backend::kCpu, Backend::kVulkan}) {
    Lab lab("terrain: {hills: true}\nemitters: {a: {preset: leaf_carpet}}",
            {.backend = backend, .never_waits = true});
    lab.Run(2);
    std::vector<double> edits(20), ticks(20);
    for (size_t i = 0; i < edits.size(); ++i) {
      const std::string program =
          fmt::format("emitters.a.update='for (int i = 0; i < {}; i++) size *= 0.999;'", i + 1);
      edits[i] = MedianOf(1, [&] { Must(lab.Edit({program})); });
      ticks[i] = MedianOf(1, [&] { lab.Run(1); });
    }
    fmt::print(
        "A new program for 10,000 leaves on hills, {}: {:.1f} ms to apply, and the slowest next "
        "tick {:.1f} ms\n",
        lab.host().compute.backend(), Median(edits), std::ranges::max(ticks));
  }
}

}  // namespace
}  // namespace squall

int main() {
  squall::TimeAMillion();
  squall::CompareWithALoop();
  squall::TimeVorticals();
  squall::TimeEdits();
}
