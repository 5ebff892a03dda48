// The grass's counts, passes and memory, and the trample field against the wind volume.
#include "tests/bench/timing.h"
#include "tests/client/render/studio.h"
#include "tests/support/lab.h"

namespace squall::render {
namespace {

void TimeGrass(const char* what, Lab& lab, Studio& studio) {
  std::map<std::string, std::vector<double>> passes;
  v1::Subscription subscription;
  subscription.set_instances(true);
  subscription.set_trample(true);
  subscription.set_volume(true);
  studio.view.options.slices = false;
  std::vector<double> times(9);
  for (double& time : times) {
    lab.Run(2);
    const v1::Frame frame = lab.world().Publish(subscription);
    time = MedianOf(1, [&] {
      Must(studio.renderer->DrawToBitmap({frame, lab.world().scene().effective(), Lab::Assets()},
                                         studio.view));
    });
    for (const gpu::Timing& pass : studio.renderer->stats().passes)
      passes[pass.name].push_back(pass.microseconds / 1000);
  }
  const auto [candidates, placed, drawn, bytes] = studio.renderer->stats().grass;
  const double placing = Median(passes["grass_placing"]), shaping = Median(passes["grass_shaping"]);
  const double all = placing + shaping + Median(passes["grass"]);
  fmt::print(
      "{}: {} candidates, {} in view, {} drawn, {:.1f} MiB. A frame {:.0f} ms ({:.1f} a second); "
      "grass {:.0f} ms, of "
      "which placing and culling {:.0f}%, and shaping {:.0f}%\n",
      what, candidates, placed, drawn, static_cast<double>(bytes) / (1 << 20), Median(times),
      1000 / Median(times), all, 100 * placing / all, 100 * shaping / all);
  for (const auto& [name, spans] : passes) fmt::print("  {} {:.0f}", name, Median(spans));
  fmt::print(" ms\n");
}

void TimeFields() {
  Studio studio({.graphics = true});
  studio.view = {.camera = {{8, 1.7, 8}, {20, 1, -20}, 40}, .quality = kFullQuality};
  for (const char* side : {"300", "100000"}) {
    Lab lab(
        fmt::format("ambient: {{speed: breezy}}\ngrass: {{a: {{preset: meadow, density: 900, area: "
                    "[{0}, {0}]}}}}",
                    side));
    studio.view.quality->grass_metres = 6.3F;
    TimeGrass(fmt::format("A field {} m wide", side).c_str(), lab, studio);
  }
  Lab meadow(Must(LoadScene(ProjectPath("configs/scenes/meadow.yaml"), Lab::Assets())));
  meadow.Run(300);
  studio.view.camera = CameraFrom(meadow.Frame().cameras(0));
  studio.view.quality = kFullQuality;
  TimeGrass("meadow.yaml at full quality", meadow, studio);
  // The last step that a software window takes before it gives up shadows.
  studio.view.quality = Quality{.resolution = 0.5F,
                                .shadow_texels = 512,
                                .antialias = false,
                                .depth_prepass = false,
                                .most_triangles = 200'000,
                                .grass_metres = 6,
                                .most_blades = 1 << 17};
  TimeGrass("meadow.yaml at 640x360", meadow, studio);
}

void TimeTrampling() {
  std::string scene =
      "ambient: {speed: breezy}\nmotors: {fan: {position: [0, 4, 0], radius: 4}}\n"
      "trample: {enabled: true}\nterrain: {hills: true}\nactors:\n";
  for (int i = 0; i < 50; ++i) {
    scene += fmt::format(
        "  a{0}: {{colliders: [{{radius: 0.25, end: [0, 1, 0.2]}}], keys: [{{at: 0, position: "
        "[-14, 0, {1}]}}, "
        "{{at: 14, position: [14, 0, {1}]}}]}}\n",
        i, 0.6 * i - 15);
  }
  Lab lab(scene);
  lab.Run(240);
  const double trample = MedianOfSystem(lab.world(), "trample", 100),
               wind = MedianOfSystem(lab.world(), "wind", 100);
  fmt::print("256x256 with 50 running colliders: {:.3f} ms, {:.2f} of the wind's {:.3f} ms\n",
             trample, trample / wind, wind);
}

}  // namespace
}  // namespace squall::render

int main() {
  squall::render::TimeTrampling();
  squall::render::TimeFields();
}
