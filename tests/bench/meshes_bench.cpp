// Baking, and stepping a forest.

#include <benchmark/benchmark.h>

#include <chrono>
#include <cmath>

#include "pipeline/bake/bake.h"
#include "tests/support/lab.h"
#include "tests/support/sketch.h"

namespace squall {
namespace {

// A tree of that many pieces, one in fifty of them a branch, with about 20 triangles to a piece.
v1::ModelAsset TreeOf(int pieces) {
  constexpr int kLeavesOnBranch = 49;
  const int branches = pieces / (kLeavesOnBranch + 1);
  const float height = std::cbrt(static_cast<float>(pieces));
  Sketch wood, leaves;
  wood.Tube({0, 0, 0}, {0, height, 0}, 0.2F, 64);
  for (int branch = 0; branch < branches; ++branch) {
    const glm::vec3 out(std::cos(2.4F * branch), 0, std::sin(2.4F * branch));
    const glm::vec3 root = out * 0.2F + glm::vec3(0, height * (0.2F + 0.8F * branch / branches), 0);
    const glm::vec3 along = out * (0.3F * height);
    wood.Tube(root, along, 0.03F, 2);
    for (int leaf = 1; leaf <= kLeavesOnBranch; ++leaf) {
      const glm::vec3 aside = glm::cross(out, glm::vec3(0, leaf % 2 == 0 ? 1 : -1, 0));
      leaves.Card(root + along * (1.0F * leaf / kLeavesOnBranch) + aside * 0.04F, aside * 0.3F,
                  out * 0.08F, 5, 2);
    }
  }
  v1::ModelAsset model;
  wood.AddTo(model, "bark", false);
  leaves.AddTo(model, "leaves", true);
  return model;
}

void BakeTree(benchmark::State& state) {
  const v1::ModelAsset model = TreeOf(static_cast<int>(state.range(0)));
  v1::BakeAsset baked;
  for ([[maybe_unused]] const auto round : state) baked = Must(BakeModel(model));
  state.counters["pieces"] = baked.pieces();
  state.counters["triangles"] =
      (model.parts(0).indices_size() + model.parts(1).indices_size()) / 3.0;
}
BENCHMARK(BakeTree)->Arg(5'000)->Arg(50'000)->Unit(benchmark::kMillisecond);

// The meshes' step and hash, in gusts, with a fan at work among them.
void StepInstances(benchmark::State& state, const char* model) {
  Lab lab(fmt::format(R"(
ambient: {{speed: breezy}}
motors: {{fan: {{position: [0, 2, 0], radius: 3}}}}
models: {{m: {{{}}}}}
scatter: {{forest: {{model: m, count: 10000, width: 300, depth: 300}}}})",
                      model),
          {.backend = Backend::kCpu, .threads = static_cast<int>(state.range(0))});
  lab.Run(60);
  using Timer = std::chrono::steady_clock;
  for ([[maybe_unused]] const auto round : state) {
    Timer::time_point start;
    Must(lab.world().Step([&](size_t system) {
      if (lab.world().systems()[system]->name() == "probes") start = Timer::now();
    }));
    state.SetIterationTime(std::chrono::duration<double>(Timer::now() - start).count());
  }
  state.SetLabel(fmt::format("{} instances", lab.Frame().instances_size()));
}

void OnEachThreadCount(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("threads")->Arg(1)->Arg(2)->UseManualTime()->Unit(benchmark::kMicrosecond);
}
BENCHMARK_CAPTURE(StepInstances, bushes, "builtin: bush")->Apply(OnEachThreadCount);
BENCHMARK_CAPTURE(StepInstances, trees, "builtin: conifer")->Apply(OnEachThreadCount);

}  // namespace
}  // namespace squall

BENCHMARK_MAIN();
