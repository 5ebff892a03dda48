// Frames a second, and each pass's share, for a grove that sways. A frame is timed from the plan to
// its pixels in memory. With SQUALL_PICTURES=FOLDER, each benchmark leaves its last picture there.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "client/render/framing.h"
#include "common/scene/transform.h"
#include "tests/client/render/studio.h"
#include "tests/support/lab.h"

namespace squall::render {
namespace {

constexpr const char* kBuiltinGrove = R"(
ambient: {speed: breezy}
models:
  conifer: {builtin: conifer, height: 8}
  broadleaf: {builtin: broadleaf, height: 7}
  bush: {builtin: bush}
  fern: {builtin: fern}
  flower: {builtin: flower}
instances:
  conifer: {model: conifer, position: [-9, 0, -3]}
  broadleaf: {model: broadleaf, position: [-3, 0, -4]}
  tall: {model: conifer, position: [4, 0, -4], rotation: [0, 70, 0]}
  small: {model: broadleaf, position: [10, 0, -2], scale: [-0.7, 0.7, 0.7]}
  bush: {model: bush, position: [-6, 0, 2]}
  fern: {model: fern, position: [-2, 0, 3]}
  flower: {model: flower, position: [3, 0, 3]}
)";

// The baked models and the simulation's own frames, so the vertex shader does all that it would.
class Grove {
 public:
  explicit Grove(LoadedScene scene) : lab_(std::move(scene)) {
    lab_.Run(120);
    Advance();
    studio.view = {.width = 1280, .height = 720};
    studio.view.camera = CameraFraming(snapshot(), studio.view.aspect());
  }
  explicit Grove(const std::string& text) : Grove(Must(LoadSceneText(text, "", Lab::Assets()))) {}

  void Advance() {
    lab_.Run(1);
    studio.frame = lab_.Frame();
  }
  Snapshot snapshot() const {
    return {studio.frame, lab_.world().scene().effective(), Lab::Assets()};
  }

  Studio studio{{.graphics = true}};

 private:
  Lab lab_;
};

void TimeFrames(benchmark::State& state, const std::string& name, Grove& grove) {
  Studio& studio = grove.studio;
  studio.view.quality = Quality{.depth_prepass = state.range(0) != 0};
  const auto draw = [&] {
    return Must(studio.renderer->DrawToBitmap(grove.snapshot(), studio.view));
  };
  Bitmap picture = draw();  // Uploads the models and compiles the shaders.
  int frames = 0;
  std::map<std::string, std::vector<double>> microseconds;
  for ([[maybe_unused]] const auto step : state) {
    ++frames;
    grove.Advance();
    picture = draw();
    for (const gpu::Timing& pass : studio.renderer->stats().passes) {
      microseconds[pass.name].push_back(pass.microseconds);
    }
  }
  for (auto& [pass, times] : microseconds) {
    std::ranges::sort(times);
    state.counters[pass + "_ms"] = times[times.size() / 2] / 1000;
  }
  state.counters["frames"] = {static_cast<double>(frames), benchmark::Counter::kIsRate};
  state.counters["triangles"] = static_cast<double>(studio.renderer->stats().triangles);
  state.SetLabel(studio.device->info().name);
  if (const auto folder = EnvironmentVariable("SQUALL_PICTURES")) {
    Must(WriteFileAtomically(std::filesystem::path(*folder) / (name + ".png"), EncodePng(picture)));
  }
}

void TimeArtistsGrove(benchmark::State& state, const std::string& name,
                      const std::optional<Camera>& camera) {
  const std::filesystem::path file = SharedPath("scenes/grove.yaml");
  if (!std::filesystem::exists(file)) {
    return state.SkipWithError("needs the folder ../shared, or $SQUALL_SHARED");
  }
  Grove grove(Must(LoadScene(file, Lab::Assets())));
  if (camera) grove.studio.view.camera = *camera;
  TimeFrames(state, name, grove);
}

void ArtistsGrove(benchmark::State& state) { TimeArtistsGrove(state, "artists_grove", {}); }

// Leaves fill the picture, several deep.
void ArtistsGroveCloseUp(benchmark::State& state) {
  TimeArtistsGrove(state, "artists_grove_close_up", Camera{{3, 1.7, 8}, {-3, 3, -4}, 50});
}

void BuiltinGrove(benchmark::State& state) {
  Grove grove(kBuiltinGrove);
  TimeFrames(state, "builtin_grove", grove);
}

// 400 trees around the camera, with culling on (1) and off (0).
void BuiltinForest(benchmark::State& state) {
  Grove grove(std::string(kBuiltinGrove) +
              "scatter: {forest: {model: conifer, count: 400, width: 256, depth: 256}}");
  grove.studio.view.camera = {{0, 9, 0}, {10, 6, -20}};
  grove.studio.view.cull = state.range(1) != 0;
  TimeFrames(state, "builtin_forest", grove);
}

// forest.yaml in gusts, at half resolution and with shadows: each frame is drawn with its clusters
// and without. The first sight of them is not timed.
void ClusteredForest(benchmark::State& state) {
  Grove grove(Must(LoadScene(ProjectPath("configs/scenes/forest.yaml"), Lab::Assets())));
  Studio& studio = grove.studio;
  const v1::Scene& scene = grove.snapshot().scene;
  const v1::Camera& camera = scene.cameras().at("main");
  studio.view.camera = {ToVector(camera.position()), ToVector(camera.target()), camera.fov()};
  studio.view.quality = Quality{.resolution = 0.5F, .depth_prepass = false};
  v1::Scene plain = scene;
  for (auto& [name, model] : *plain.mutable_models()) model.clear_cards();
  const std::unique_ptr<Renderer> plain_renderer = Must(Renderer::Create(*studio.device));
  const auto seconds = [&](Renderer& renderer, const v1::Scene& drawn) {
    const auto start = std::chrono::steady_clock::now();
    Must(renderer.DrawToBitmap({studio.frame, drawn, Lab::Assets()}, studio.view));
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  seconds(*studio.renderer, scene);
  seconds(*plain_renderer, plain);
  double with = 0, without = 0;
  for ([[maybe_unused]] const auto step : state) {
    grove.Advance();
    with += seconds(*studio.renderer, scene);
    without += seconds(*plain_renderer, plain);
  }
  const auto frames = static_cast<double>(state.iterations());
  state.counters["clusters_ms"] = 1000 * with / frames;
  state.counters["sources_ms"] = 1000 * without / frames;
  state.counters["times_as_fast"] = without / with;
  state.counters["trees"] = static_cast<double>(studio.renderer->stats().instances);
  state.counters["triangles"] = static_cast<double>(studio.renderer->stats().triangles);
  state.counters["source_triangles"] = static_cast<double>(plain_renderer->stats().triangles);
  state.SetLabel(studio.device->info().name);
}

void Timed(benchmark::internal::Benchmark* benchmark) {
  benchmark->MeasureProcessCPUTime()->UseRealTime()->Unit(benchmark::kMillisecond)->MinTime(1.5);
}

// A window on a software driver does without the pre-pass.
BENCHMARK(ArtistsGrove)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(ArtistsGroveCloseUp)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(BuiltinGrove)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(BuiltinForest)->ArgNames({"prepass", "cull"})->Args({0, 1})->Args({0, 0})->Apply(Timed);
BENCHMARK(ClusteredForest)->Iterations(2)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace squall::render

BENCHMARK_MAIN();
