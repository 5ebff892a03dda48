// What disintegration adds to a frame, and how long its points take. It is part of render_bench.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

#include "common/disintegration/surface_points.h"
#include "shaders/render/crumble/layout.h"
#include "tests/client/render/filmed_lab.h"

namespace squall::render {
namespace {

constexpr const char* kCloseFigure = R"(
ambient: {speed: 0.3}
motors: {fan: {position: [0, 1, 0], radius: 3, strength: 0.2}}
models: {m: {builtin: figure}}
actors: {a: {model: m, clip: idle}}
)";

double MiddleOf(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

// Each has a device of its own, and they draw in turn, so that a busy machine slows all alike.
struct Contender {
  explicit Contender(const std::string& more) : film(studio, kCloseFigure + more) {
    studio.view = {.camera = {{0, 1.25, 1.2}, {0, 1.15, 0}}, .quality = kFullQuality};
    studio.view.options.motors = false;
    film.Draw();
  }

  void TimeFrame() {
    const auto start = std::chrono::steady_clock::now();
    film.Draw(1);
    times.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
            .count());
    for (const gpu::Timing& pass : studio.renderer->stats().passes)
      passes[pass.name].push_back(pass.microseconds / 1000);
  }

  double MedianMilliseconds() const { return MiddleOf(times); }

  Studio studio{{.graphics = true}};
  FilmedLab film;
  std::vector<double> times;
  std::map<std::string, std::vector<double>> passes;
};

void CrumblingFrames(benchmark::State& state) {
  Contender none(""), waiting("disintegrations: {d: {actor: a, playing: false}}");
  // It is timed while the rest of the model goes on emitting.
  Contender live(
      "disintegrations: {d: {actor: a, duration: 1, particles: {lifetime: 15, gravity: 0.1, "
      "turbulence: 0.1}}}");
  while (live.film.Motes().positions.size() < kMostMoteBirths && live.film.lab.world().tick() < 58)
    live.film.Draw(1);
  Must(live.film.lab.Edit({"disintegrations.d.duration=100"}));
  for ([[maybe_unused]] const auto step : state) {
    for (Contender* const one : {&none, &waiting, &live}) one->TimeFrame();
  }
  state.counters["none_ms"] = none.MedianMilliseconds();
  state.counters["waiting_over_none"] = waiting.MedianMilliseconds() / none.MedianMilliseconds();
  state.counters["live_over_none"] = live.MedianMilliseconds() / none.MedianMilliseconds();
  state.counters["live_adds_ms"] = live.MedianMilliseconds() - none.MedianMilliseconds();
  state.counters["live_particles"] = static_cast<double>(live.film.Motes().positions.size());
  for (const auto& [pass, times] : live.passes) state.counters[pass + "_ms"] = MiddleOf(times);
  state.SetLabel(live.studio.device->info().name);
}

void CrumblingSamplesPoints(benchmark::State& state) {
  const Lab lab("models: {m: {builtin: broadleaf}}\ndisintegrations: {d: {preset: sand}}");
  const v1::Scene& scene = lab.world().scene().effective();
  const RiggedModel model =
      RigModel(Must(Rig::Load(Lab::Assets(), scene.models().at("m"))), scene.models().at("m"));
  const CrumblePattern pattern = PatternOf(scene.disintegrations().at("d"), model, 1);
  for ([[maybe_unused]] const auto step : state) {
    state.counters["points"] =
        static_cast<double>(SurfacePoints(model, pattern, nullptr, 100'000).all().size());
  }
}

BENCHMARK(CrumblingFrames)->Iterations(21)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(CrumblingSamplesPoints)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace squall::render
