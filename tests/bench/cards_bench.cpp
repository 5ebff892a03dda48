// Making card clusters, and flooding.

#include <benchmark/benchmark.h>

#include <atomic>
#include <cmath>
#include <random>
#include <thread>

#include "common/assets/flood.h"
#include "common/assets/model.h"
#include "pipeline/bake/bake.h"
#include "pipeline/cards/cluster.h"
#include "tests/support/sketch.h"
#include "tests/support/support.h"

namespace squall {
namespace {

// Green discs on nothing, which cover about a third of it.
Bitmap Discs(int side, int period) {
  Bitmap bitmap{side, side, std::vector<uint8_t>(size_t{4} * side * side)};
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const int across = x % period - period / 2, down = y % period - period / 2;
      if (9 * (across * across + down * down) > period * period) continue;
      uint8_t* pixel = &bitmap.rgba[size_t{4} * (y * side + x)];
      pixel[0] = x / 32;
      pixel[1] = 128 + y / 32;
      pixel[3] = 255;
    }
  }
  return bitmap;
}

// A trunk in a ball of cut-out leaves that face every way. More leaves are smaller ones.
v1::ModelAsset LeafyTree(int triangles) {
  Sketch wood, leaves;
  wood.Tube({0, 0, 0}, {0, 7, 0}, 0.2F, 50);
  const int count = (triangles - 600) / 2;
  const float size = 30 / std::sqrt(static_cast<float>(count));
  std::minstd_rand random(1);
  const auto in_ball = [&] {
    for (;;) {
      const glm::vec3 point =
          glm::vec3{random() % 2001, random() % 2001, random() % 2001} / 1000.0F - 1.0F;
      if (glm::length(point) < 1 && glm::length(point) > 0.01F) return point;
    }
  };
  for (int leaf = 0; leaf < count; ++leaf) {
    const glm::vec3 root = glm::vec3(0, 5, 0) + 3.0F * in_ball(), along = glm::normalize(in_ball());
    leaves.Card(root, along * size, glm::normalize(glm::cross(along, in_ball())) * size, 1, 1);
  }
  v1::ModelAsset model;
  wood.AddTo(model, "bark", false);
  leaves.AddTo(model, "leaves", true);
  model.add_images()->set_data(EncodePng(Discs(128, 128)));
  model.mutable_materials(1)->mutable_base_color_texture()->set_image(0);
  return model;
}

void ClusterTree(benchmark::State& state) {
  const v1::ModelAsset model = LeafyTree(static_cast<int>(state.range(0)));
  const v1::BakeAsset bake = Must(BakeModel(model));
  Cluster cluster;
  for ([[maybe_unused]] const auto round : state) cluster = Must(MakeCluster(model, bake));
  state.counters["cards"] = cluster.figures.cards;
  state.counters["overlap"] = cluster.figures.likeness.overlap;
  state.SetLabel(EncodeModel(cluster.model).hash.substr(0, 8));
}

// Its memory is the most that the process held at once, beyond what it had before the image.
void FloodImage(benchmark::State& state) {
  const uint64_t before = ResidentBytes();
  Bitmap bitmap = Discs(4096, 37);
  std::atomic<uint64_t> most = 0;
  const std::jthread watcher([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
      most = std::max(most.load(), ResidentBytes());
    }
  });
  // Flooding leaves alpha alone, so each round has the same work to do.
  for ([[maybe_unused]] const auto round : state) Flood(bitmap, {.smooth = state.range(0) != 0});
  state.counters["MiB"] = static_cast<double>(most - before) / (1 << 20);
}

// Flooding comes first, while the process has no freed memory to hide its needs in.
BENCHMARK(FloodImage)->ArgName("smooth")->Arg(0)->Arg(1)->Unit(benchmark::kMillisecond);
BENCHMARK(ClusterTree)->Arg(30'000)->Arg(300'000)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace squall

BENCHMARK_MAIN();
