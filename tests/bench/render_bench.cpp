// Frames a second, and each pass's share, for a grove that sways. A frame is timed from the plan to
// its pixels in memory. With SQUALL_PICTURES=FOLDER, each benchmark leaves its last picture there.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "client/render/framing.h"
#include "client/render/placement.h"
#include "common/assets/model.h"
#include "common/scene/scene_state.h"
#include "common/scene/transform.h"
#include "common/scene/yaml/reader.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/import/import.h"
#include "tests/client/render/studio.h"

namespace squall::render {
namespace {

constexpr const char* kBuiltinGrove = R"(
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

void Plant(const LoadedScene& loaded, const std::filesystem::path& folder, Studio& studio) {
  studio.scene = SceneState(loaded.authored, loaded.authored, loaded.library).effective();
  for (auto& [name, model] : *studio.scene.mutable_models()) {
    const v1::ModelAsset asset = model.has_file() ? Must(ImportModel(folder / model.file())).model
                                                  : Must(BuiltinModel(model.builtin()));
    model.set_asset(studio.assets.Put(EncodeModel(asset).bytes));
  }
  const std::map instances(studio.scene.instances().begin(), studio.scene.instances().end());
  for (const auto& [name, one] : instances) {
    const Transform place =
        Transform::From(ToVector(one.position()), ToVector(one.rotation()), ToVector(one.scale()));
    studio.AddInstance(one.model(), place.position, place.basis);
  }
  studio.view = {.width = 1280, .height = 720};
  studio.view.camera = CameraFraming(studio.snapshot(), studio.view.aspect());
}

void Sway(int frame, Studio& studio) {
  double phase = 0.3 * frame;
  for (v1::InstanceState& instance : *studio.frame.mutable_instances()) {
    const double height = studio.scene.models().at(instance.model()).height();
    phase += 1;
    Store(glm::dvec3(1, 0, 0.3) * height * (0.05 + 0.03 * std::sin(phase)),
          *instance.mutable_sway());
  }
}

void TimeFrames(benchmark::State& state, const std::string& name, Studio& studio) {
  studio.view.quality = Quality{.depth_prepass = state.range(0) != 0};
  const auto draw = [&] {
    return Must(studio.renderer->DrawToBitmap(studio.snapshot(), studio.view));
  };
  Bitmap picture = draw();  // Uploads the models and compiles the shaders.
  int frames = 0;
  std::map<std::string, std::vector<double>> microseconds;
  for ([[maybe_unused]] const auto step : state) {
    Sway(++frames, studio);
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

bool SetUpArtistsGrove(benchmark::State& state, Studio& studio) {
  const std::filesystem::path file = SharedPath("scenes/grove.yaml");
  if (!std::filesystem::exists(file)) {
    state.SkipWithError("needs the folder ../shared, or $SQUALL_SHARED");
    return false;
  }
  Plant(Must(ReadSceneFile(file)), file.parent_path(), studio);
  return true;
}

void ArtistsGrove(benchmark::State& state) {
  Studio studio({.graphics = true});
  if (SetUpArtistsGrove(state, studio)) TimeFrames(state, "artists_grove", studio);
}

// Leaves fill the picture, several deep.
void ArtistsGroveCloseUp(benchmark::State& state) {
  Studio studio({.graphics = true});
  if (!SetUpArtistsGrove(state, studio)) return;
  studio.view.camera = {{3, 1.7, 8}, {-3, 3, -4}, 50};
  TimeFrames(state, "artists_grove_close_up", studio);
}

void BuiltinGrove(benchmark::State& state) {
  Studio studio({.graphics = true});
  Plant(Must(ParseScene(kBuiltinGrove)), {}, studio);
  TimeFrames(state, "builtin_grove", studio);
}

// 400 trees around the camera, with culling on (1) and off (0).
void BuiltinForest(benchmark::State& state) {
  Studio studio({.graphics = true});
  Plant(Must(ParseScene(kBuiltinGrove)), {}, studio);
  studio.frame.clear_instances();
  for (int i = 1; i <= 400; ++i) {
    const glm::dvec3 way(std::cos(2.4 * i), 0, std::sin(2.4 * i));
    const Transform place =
        Transform::From(way * (8 + 6 * std::sqrt(i)), {0, 77 * i, 0}, {1, 1, 1});
    studio.AddInstance(i % 3 == 0 ? "broadleaf" : "conifer", place.position, place.basis);
  }
  studio.view.camera = {{0, 9, 0}, {10, 6, -20}};
  studio.view.cull = state.range(1) != 0;
  TimeFrames(state, "builtin_forest", studio);
}

void Timed(benchmark::internal::Benchmark* benchmark) {
  benchmark->MeasureProcessCPUTime()->UseRealTime()->Unit(benchmark::kMillisecond)->MinTime(1.5);
}

// A window on a software driver does without the pre-pass.
BENCHMARK(ArtistsGrove)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(ArtistsGroveCloseUp)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(BuiltinGrove)->ArgName("prepass")->Arg(1)->Arg(0)->Apply(Timed);
BENCHMARK(BuiltinForest)->ArgNames({"prepass", "cull"})->Args({0, 1})->Args({0, 0})->Apply(Timed);

}  // namespace
}  // namespace squall::render

BENCHMARK_MAIN();
