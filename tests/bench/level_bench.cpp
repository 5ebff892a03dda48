// Large volumes, many motors, and what pressure and a level cost. Each time is the best of ten
// runs.

#include <chrono>

#include "tests/server/sim/wind/air.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

const BackendOptions kTwoThreads{.backend = Backend::kCpu, .threads = 2};

template <typename Step>
double BestMilliseconds(int steps, Step step) {
  double best = 1e9;
  for (int run = 0; run < 10; ++run) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < steps; ++i) step();
    best = std::min(
        best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
                      .count() /
                  steps);
  }
  return best;
}

// Once the wind has spread.
double TickOf(const std::string& scene, int warm_ticks,
              const BackendOptions& backend = Lab::kOneThread) {
  Lab lab(scene, backend);
  lab.Run(warm_ticks);
  return BestMilliseconds(20, [&] { lab.Run(1); });
}

void TimeLargeVolume() {
  const std::string scene = R"(
volume: {cells: [128, 64, 128], center: [0, 32, 0]}
actors: {axe: {loop: true, keys: [{at: 0, position: [20, 2, 40]}, {at: 1, position: [44, 2, 40]}, {at: 2, position: [20, 2, 40]}]}}
motors:
  fan: {preset: fan, position: [-45, 2, -40]}
  whirl: {preset: whirlwind, position: [-30, 0, 35]}
  vent: {preset: updraft, position: [35, 0, -30]}
  wake: {preset: weapon, parent: axe}
)";
  for (const char* speed : {"still", "breezy"}) {
    Lab lab(scene + fmt::format("ambient: {{speed: {}}}", speed), kTwoThreads);
    lab.Run(60);
    const double early = BestMilliseconds(6, [&] { lab.Run(1); });
    lab.Run(1200);
    const double late = BestMilliseconds(20, [&] { lab.Run(1); });
    fmt::print(
        "128x64x128, four motors, {} air, two threads: {:.1f} ms a tick after 1 s, {:.1f} after 22 "
        "s; {} MiB\n",
        speed, early, late, ResidentBytes() >> 20);
  }
}

void TimeDenseVolume() {
  double times[2];
  for (const int threads : {1, 2}) {
    Air air({128, 64, 128}, Must(OpenBackend({Backend::kCpu, threads})));
    Dice dice(1);
    air.Fill([&](const glm::dvec3&) { return dice.Vector() * 20.0; });
    times[threads - 1] = BestMilliseconds(5, [&] { air.Step(); });
  }
  fmt::print(
      "Wind in all its cells: {:.1f} ms on one thread and {:.1f} on two, {:.2f} times as fast\n",
      times[0], times[1], times[0] / times[1]);
}

const std::string kStirred =
    "ambient: {speed: breezy}\nmotors:\n  big: {kind: vortex, position: [0, 8, 0], radius: 6}\n";

void TimeSmallMotors() {
  const double rest = TickOf(kStirred, 120);
  fmt::print("The default step: {:.3f} ms; with pressure {:.3f}\n", rest,
             TickOf(kStirred + "volume: {pressure: true}", 120));
  for (const bool move : {false, true}) {
    std::string scene = kStirred;
    Dice dice(2);
    for (int i = 0; i < 1000; ++i) {
      const glm::dvec3 at = dice.Vector() * glm::dvec3(13, 6, 13);
      scene += fmt::format("  m{}: {{kind: {}, radius: 0.5, position: [{}, {}, {}]{}}}\n", i,
                           i % 2 == 0 ? "omni" : "directional", at.x, at.y + 8, at.z,
                           move ? ", parent: rig" : "");
    }
    scene += "actors: {rig: {keys: [{at: 0, position: [-1, 0, 0]}, {at: 9, position: [1, 0, 0]}]}}";
    const double added = TickOf(scene, 60) - rest;
    fmt::print("1,000 motors of radius 0.5 m that {} add {:.3f} ms, {:.2f} times that\n",
               move ? "all move" : "stand still", added, added / rest);
  }
}

void TimeSurroundings() {
  const std::string wood =
      "ambient: {speed: breezy}\nmodels: {tree: {builtin: conifer}}\nscatter: {wood: {model: tree, "
      "count: 10000, width: 400, depth: 400}}\n";
  std::string walls = "obstacles:\n", zones = "zones:\n";
  for (int i = 0; i < 20; ++i) {
    walls += fmt::format("  w{}: {{preset: wall, position: [{}, 2, {}]}}\n", i, i % 5 * 80 - 160,
                         i / 5 * 100 - 150);
    zones += fmt::format("  z{}: {{speed: 2, size: 30, position: [{}, 2, {}]}}\n", i,
                         i % 5 * 80 - 160, i / 5 * 100 - 150);
  }
  fmt::print(
      "10,000 trees: {:.2f} ms; on hills {:.2f}; among 20 walls {:.2f}; among 20 zones {:.2f}\n",
      TickOf(wood, 10), TickOf(wood + "terrain: {hills: true}", 10), TickOf(wood + walls, 10),
      TickOf(wood + zones, 10));
}

}  // namespace
}  // namespace squall

int main() {
  squall::TimeLargeVolume();
  squall::TimeDenseVolume();
  squall::TimeSmallMotors();
  squall::TimeSurroundings();
}
