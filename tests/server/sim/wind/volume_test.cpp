#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "server/sim/wind/saved_volume.h"
#include "tests/server/sim/wind/air.h"

namespace squall {
namespace {

// Of the wind's x, taken as a mass.
struct Moments {
  double total = 0;
  glm::dvec3 mean{0};
  glm::dvec3 variance{0};
};

Moments MomentsOf(const Air& air) {
  Moments moments;
  air.ForEachCell([&](size_t index, const glm::dvec3& centre) {
    const double wind = air.volume().cells()[index].x;
    moments.total += wind;
    moments.mean += centre * wind;
    moments.variance += centre * centre * wind;
  });
  moments.mean /= moments.total;
  moments.variance = moments.variance / moments.total - moments.mean * moments.mean;
  return moments;
}

// A Gaussian with a deviation of 1 m and a peak of 1 m/s, that does not decay.
Air Puff(int tick_rate) {
  Air air;
  air.settings = {.seconds = 1.0 / tick_rate, .decay = 0};
  air.Fill([](const glm::dvec3& at) { return glm::dvec3(std::exp(-glm::dot(at, at) / 2), 0, 0); });
  return air;
}

TEST(Volume, APuffKeepsItsMomentumAndSpreadsAtTheDiffusionRate) {
  for (int rate : {30, 60, 120}) {
    Air air = Puff(rate);
    const Moments before = MomentsOf(air);
    air.Step(rate);
    const Moments after = MomentsOf(air);
    EXPECT_NEAR(after.total / before.total, 1, 0.001) << rate;
    for (int axis = 0; axis < 3; ++axis) {
      // Along x it also carries itself, which spreads it a little more.
      EXPECT_NEAR(after.variance[axis] - before.variance[axis], 2, 0.1) << rate;
    }
  }
}

TEST(Volume, APuffDriftsWithTheAmbientWind) {
  for (const glm::dvec3 ambient : {glm::dvec3(5, 0, 0), glm::dvec3(-3, 0, -4)}) {
    Air air = Puff(60);
    air.settings.ambient = ambient;
    const Moments before = MomentsOf(air);
    air.Step(60);
    const Moments after = MomentsOf(air);
    EXPECT_NEAR(after.total / before.total, 1, 0.001);
    EXPECT_LT(glm::distance(after.mean - before.mean, ambient), 0.25);
  }
}

TEST(Volume, APuffCanMoveSeveralCellsInOneStep) {
  Air air = Puff(10);
  air.settings.ambient = {0, 0, 50};
  air.Step();
  EXPECT_NEAR(MomentsOf(air).mean.z, 5, 0.05);
}

TEST(Volume, WindDecaysAtItsRateAndThenStopsAltogether) {
  Air air = Puff(60);
  air.Fill([](const glm::dvec3& at) { return glm::dvec3(glm::length(at) < 3 ? 4 : 0, 0, 0); });
  air.settings = {.diffusion = 0, .decay = 1};
  const double before = air.Momentum().x;
  air.Step(60);
  EXPECT_NEAR(air.Momentum().x / before, std::exp(-1.0), 0.002);
  air.Step(600);
  EXPECT_TRUE(air.volume().cells().empty());
  EXPECT_EQ(air.volume().checksum(), 0u);
}

TEST(Volume, DiffusionLeavesByTheTopAndNotByTheFloor) {
  const auto share_kept = [](double height) {
    Air air;
    air.settings.decay = 0;
    air.Fill([&](const glm::dvec3& at) {
      return glm::dvec3(at == glm::dvec3(0.5, height, 0.5) ? 1 : 0, 0, 0);
    });
    air.Step(60);
    return air.Momentum().x;
  };
  EXPECT_EQ(share_kept(-7.5), 1);
  EXPECT_LT(share_kept(7.5), 0.6);
}

TEST(Volume, DiffusionIsStableAtItsMostExtremeSettings) {
  Air air({9, 9, 9});
  air.box.cell_size = 0.05;
  air.settings = {.seconds = 0.1, .diffusion = 100, .diffusion_iterations = 1, .decay = 0};
  Dice dice(1);
  air.Fill([&](const glm::dvec3&) { return dice.Vector(); });
  air.Step();
  ASSERT_FALSE(air.volume().cells().empty());  // Wind that blew up would have left.
  for (const glm::vec4& cell : air.volume().cells()) ASSERT_LT(cell.w, 0.1);
}

TEST(Volume, EvenWindDoesNotPileUpAtTheDownwindEdge) {
  Air air;
  air.settings = {.diffusion = 0, .decay = 0};
  air.Fill([](const glm::dvec3&) { return glm::dvec3(10, 0, 0); });
  air.Step(30);
  for (const glm::vec4& cell : air.volume().cells()) ASSERT_LT(cell.x, 10.01);
  EXPECT_NEAR(air.volume().cells().back().x, 10, 0.01);
}

TEST(Volume, AHugeMotorSaturatesAndNeverBlowsBackward) {
  Air air;
  air.settings.seconds = 1.0 / 30;
  air.motors = {{.strength = 10'000,
                 .position = {-6, 0, 0},
                 .basis = {{0, 0, -1}, {0, 1, 0}, {1, 0, 0}},
                 .start_radius = 2.5}};
  float least = 0;
  float most = 0;
  for (int second = 0; second < 60; ++second) {
    air.Step(30);
    for (const glm::vec4& cell : air.volume().cells()) {
      least = std::min(least, cell.x);
      most = std::max(most, cell.x);
    }
  }
  EXPECT_GE(least, -0.01);
  EXPECT_LE(most, 128);
  EXPECT_GT(most, 120);
}

TEST(Volume, ACentredOmniMotorMirrorsBitForBit) {
  Air air({32, 32, 32});
  air.motors = {{.kind = v1::Motor::OMNI, .strength = 300, .start_radius = 1.7}};
  air.Step(30);
  ASSERT_GT(air.At({3.5, 0.5, 0.5}).x, 1);
  const auto cell = [&](int x, int y, int z) {
    return air.volume().cells()[x + 32 * (y + 32 * z)];
  };
  for (int i = 0; i < 32 * 32 * 32; ++i) {
    const int x = i % 32;
    const int y = i / 32 % 32;
    const int z = i / 1024;
    ASSERT_EQ(cell(31 - x, y, z), cell(x, y, z) * glm::vec4(-1, 1, 1, 1));
    ASSERT_EQ(cell(x, 31 - y, z), cell(x, y, z) * glm::vec4(1, -1, 1, 1));
    ASSERT_EQ(cell(x, y, 31 - z), cell(x, y, z) * glm::vec4(1, 1, -1, 1));
  }
}

TEST(Volume, ExportsTheSpeedBesideTheWind) {
  Air air({3, 1, 1});
  air.Fill([](const glm::dvec3&) { return glm::dvec3(2, -3, 6); });
  EXPECT_FLOAT_EQ(air.volume().cells()[2].w, 7);
}

RC_GTEST_PROP(VolumeProperty, MomentumIsKeptExactlyAwayFromTheEdges, (uint32_t seed)) {
  Dice dice(seed);
  Air air({16, 16, 16});
  air.settings = {.diffusion = dice.Between(0, 5),
                  .diffusion_iterations = 1,
                  .decay = 0,
                  .ambient = dice.Vector() * 128.0};
  air.Fill([&](const glm::dvec3& at) { return dice.Vector() * (glm::length(at) < 1 ? 15.0 : 0); });
  const glm::dvec3 before = air.Momentum();
  air.Step();
  RC_ASSERT(air.Momentum() == before);
}

RC_GTEST_PROP(SavedVolumeProperty, UnpacksToWhatWasPacked, ()) {
  const auto units = *rc::gen::container<std::vector<int32_t>>(
      rc::gen::oneOf(rc::gen::just(0), rc::gen::element(-kernel::kMaxUnits, kernel::kMaxUnits),
                     rc::gen::inRange(-1000, 1000)));
  RC_ASSERT(Must(UnpackVolume(PackVolume(units), units.size())) == units);
}

TEST(SavedVolume, RefusesDamage) {
  const v1::SavedVolume sound = PackVolume(std::vector{0, 5, 6, 0, 0, 7});
  EXPECT_THAT(UnpackVolume(sound, 3), FailsWith("does not fit"));
  v1::SavedVolume damaged = sound;
  damaged.set_runs(0, ~0u);
  EXPECT_THAT(UnpackVolume(damaged, 6), FailsWith("does not fit"));
  damaged = sound;
  damaged.mutable_differences()->RemoveLast();
  EXPECT_THAT(UnpackVolume(damaged, 6), FailsWith("does not fit"));
  damaged = sound;
  damaged.set_differences(1, INT32_MAX);
  EXPECT_THAT(UnpackVolume(damaged, 6), FailsWith("exceeds 128 m/s"));
}

}  // namespace
}  // namespace squall
