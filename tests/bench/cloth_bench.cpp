// The scene of Rockenbeck's talk, in gusts: against Bullet's soft bodies, in memory, and on the
// wire.

#include <BulletSoftBody/btSoftBodyHelpers.h>

#include <chrono>

#include <BulletCollision/BroadphaseCollision/btDbvtBroadphase.h>
#include "common/frame/codec.h"
#include "server/compute/cpu_compute.h"
#include "tests/bench/timing.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall {
namespace {

constexpr int kSide = 17;
constexpr double kNodes = kSide * kSide;

std::string Banners(int count, const char* pin, const std::string& more = "") {
  std::string scene = "ambient: {speed: breezy, direction: [1, 0, 0.6]}\n" + more + "\ncloths:\n";
  for (int i = 0; i < count; ++i) {
    scene += fmt::format(
        "  c{}: {{grid: {{size: [1, 1], nodes: [17, 17], pin: {}}}, position: [{}, 3, {}]}}\n", i,
        pin, i % 25 * 2 - 25, i / 25 * 2 - 10);
  }
  return scene;
}

// Only the soft bodies' own steps are timed, with no world and no search for collisions.
double TimeBullet(int iterations, const ClothPattern& pattern) {
  btDbvtBroadphase broadphase;
  btSoftBodyWorldInfo world;
  world.m_broadphase = &broadphase;
  world.m_sparsesdf.Initialize();
  std::vector<std::unique_ptr<btSoftBody>> bodies;
  for (int i = 0; i < 250; ++i) {
    btSoftBody& body = *bodies.emplace_back(btSoftBodyHelpers::CreatePatch(
        world, {0, 0, 0}, {1, 0, 0}, {0, -1, 0}, {1, -1, 0}, kSide, kSide, 0, true));
    body.m_cfg.piterations = iterations;
    body.m_cfg.aeromodel = btSoftBody::eAeroModel::V_TwoSidedLiftDrag;
    body.m_cfg.kDG = body.m_cfg.kLF = 0.05;
    body.setTotalMass(0.2);
    for (int pin = 0; pin < kSide; ++pin) body.setMass(pin, 0);
    body.setWindVelocity({5.1, 0, 3.1});
  }
  const double time = MedianOf(120, [&] {
    for (const auto& body : bodies) {
      body->predictMotion(1.0F / 60);
      body->solveConstraints();
      body->integrateMotion();
    }
  });
  std::vector<glm::dvec3> nodes(pattern.size());
  for (int i = 0; i < std::ssize(nodes); ++i) {
    const btVector3& place = bodies[0]->m_nodes[i].m_x;
    nodes[i] = {place.x(), place.y(), place.z()};
  }
  const Stretch stretch = StretchOf(pattern, nodes);
  fmt::print("250 cloths, Bullet, {} iterations: {:.2f} ms; stretch {:.2f}%, at most {:.2f}%\n",
             iterations, time, 100 * stretch.mean, 100 * stretch.most);
  return time;
}

void CompareWithBullet() {
  const Lab sample(Banners(1, "top"));
  const auto pattern = PatternOf(sample, "c0");
  const double bullet = TimeBullet(
      static_cast<int>(sample.world().scene().effective().cloths().at("c0").iterations()),
      *pattern);
  for (const std::string& kernels : CpuKernelChoices()) {
    Lab lab(Banners(250, "top", kSmallVolume),
            {.backend = Backend::kCpu, .threads = 1, .kernels = kernels});
    const double time = MedianOf(120, [&] { lab.Run(1); });
    const Stretch stretch = StretchOf(*pattern, ShapeOf(lab, "c0"));
    fmt::print(
        "250 cloths, {}, one thread: {:.2f} ms, {:.1f} times as fast; stretch {:.2f}%, at most "
        "{:.2f}%\n",
        kernels, time, bullet / time, 100 * stretch.mean, 100 * stretch.most);
  }
}

void TimeAThousand() {
  const auto before = static_cast<double>(ResidentBytes());
  Lab lab(Banners(1000, "left"), {.backend = Backend::kCpu, .threads = 2});
  const double time = MedianOf(300, [&] { lab.Run(1); });
  fmt::print(
      "1,000 flags and the default volume, two threads: {:.2f} ms a tick; {:.0f} bytes a node\n",
      time, (static_cast<double>(ResidentBytes()) - before) / 1000 / kNodes);
  Must(lab.Edit({"actors.far={position: [0, 0, 900]}", "volume.follow=far"}));
  lab.Run(240);
  fmt::print("The same once they have faded: {:.2f} ms\n", MedianOf(60, [&] { lab.Run(1); }));
}

void MeasureStream(const char* pin) {
  constexpr int kFrames = 90;
  Lab lab(Banners(250, pin));
  lab.Run(120);
  v1::Subscription subscription;
  subscription.set_cloths(true);
  FrameMemory memory;
  double bytes = 0, error = 0;
  for (int i = 0; i < kFrames; ++i) {
    lab.Run(2);
    const v1::Frame frame = lab.world().Publish(subscription);
    const auto rounded = std::make_shared<RoundedFrame>(RoundFrame(frame, 5));
    const v1::PackedFrame packed = PackFrame(*rounded, memory);
    bytes += static_cast<double>(packed.ByteSizeLong());
    const v1::Frame arrived = Must(ExpandFrame(Must(UnpackFrame(packed, memory))));
    memory.Add(rounded);
    for (int cloth = 0; cloth < frame.cloths_size(); ++cloth) {
      for (int n = 0; n < frame.cloths(cloth).nodes_size(); ++n)
        error = std::max<double>(
            error, std::abs(frame.cloths(cloth).nodes(n) - arrived.cloths(cloth).nodes(n)));
    }
  }
  fmt::print("250 cloths pinned at the {}, 30 frames a second: {:.1f} Mbit/s, within {:.2f} mm\n",
             pin, bytes * 8 * 30 / kFrames / 1e6, 1000 * error);
}

}  // namespace
}  // namespace squall

int main() {
  squall::TimeAThousand();
  squall::CompareWithBullet();
  for (const char* pin : {"top", "left"}) squall::MeasureStream(pin);
}
