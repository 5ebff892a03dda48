#include <rapidcheck.h>

#include <numeric>

#include "tests/server/sim/wind/air.h"
#include "tests/server/sim/wind/windy_world.h"

namespace squall {
namespace {

// Over the resting pressure, in m³ of air at that.
double ExtraAir(const Air& air) {
  const std::span<const int32_t> cells = air.volume().pressure();
  return std::accumulate(cells.begin(), cells.end(), 0.0) / kernel::kRestingPressure;
}

TEST(Pressure, IsNeverNegativeUnderAnyMotors) {
  int least_of_all = 0;
  EXPECT_TRUE(rc::check([&] {
    Dice dice(*rc::gen::arbitrary<uint16_t>());
    Air air({7, 5, 6});
    Must(air.volume().UsePressure(true));
    air.settings = {.seconds = 1 / dice.Between(10, 240),
                    .diffusion = dice.Between(0, 4),
                    .ambient = dice.Vector() * 60.0};
    air.box.cell_size = std::exp(dice.Between(-3, 1));
    for (int i = 0; i < 4; ++i) {
      air.motors.push_back({.kind = i < 2 ? v1::Motor::PRESSURE : v1::Motor::OMNI,
                            .strength = dice.Next() * std::exp(dice.Between(2, 11)),
                            .position = dice.Vector() * air.box.origin(),
                            .start_radius = air.box.cell_size * dice.Between(0.2, 3)});
    }
    for (int tick = 0; tick < 12; ++tick) {
      air.Step();
      for (const int32_t cell : air.volume().pressure())
        least_of_all = std::min(least_of_all, cell);
      RC_ASSERT(least_of_all >= -kernel::kRestingPressure);
    }
  }));
  EXPECT_LT(least_of_all, -kernel::kRestingPressure * 0.9);
}

TEST(Pressure, AMotorAddsWhatItSaysAndTheTotalHoldsAwayFromTheEdges) {
  Air air({48, 40, 48});
  Must(air.volume().UsePressure(true));
  air.settings.ambient = {5, 0, 0};
  air.motors = {{.kind = v1::Motor::PRESSURE, .strength = 60, .start_radius = 2}};
  air.Step(6);
  const double added = ExtraAir(air);
  EXPECT_NEAR(added, 6 * 0.1 * 4.18879 * 8, added * 0.03);
  air.motors.clear();
  air.Step(24);
  EXPECT_NEAR(ExtraAir(air), added, added * 0.001);
}

TEST(Pressure, ABlastPushesAllSixSidesOutwardAlikeAndAnImplosionInward) {
  for (const double sign : {1, -1}) {
    WindyWorld world(
        fmt::format("volume: {{pressure: true}}\nmotors: {{m: {{kind: pressure, position: [0, 8, "
                    "0], radius: 2, strength: {}}}}}",
                    sign * 100));
    world.Step(4);
    EXPECT_GT(sign * world.field().SamplePressure({0, 8, 0}), 0.1);
    world.Step(11);
    std::vector<double> outward;
    for (int side = 0; side < 6; ++side) {
      glm::dvec3 way(0);
      way[side / 2] = side % 2 == 0 ? 1 : -1;
      outward.push_back(sign *
                        glm::dot(glm::dvec3(world.At(glm::dvec3(0, 8, 0) + way * 3.5)), way));
    }
    EXPECT_GT(std::ranges::min(outward), 0.5);
    EXPECT_LT(std::ranges::max(outward) / std::ranges::min(outward), 1.02);
  }
}

TEST(Pressure, TheAirComesWhollyToRestAfterABlast) {
  WindyWorld world(
      "volume: {pressure: true, cells: [12, 8, 12], center: [0, 4, 0]}\neffects: {e: {preset: "
      "shockwave}}");
  world.Step(30);
  EXPECT_FALSE(world.IsStill());
  world.Step(40 * 60);
  EXPECT_TRUE(world.IsStill());
  EXPECT_EQ(world.field().SamplePressure({0, 2, 0}), 0);
}

TEST(Pressure, ItsMotorsDoNothingWhileItIsOff) {
  WindyWorld world("motors: {m: {kind: pressure, position: [0, 8, 0], strength: 100}}");
  world.Step(5);
  EXPECT_TRUE(world.IsStill());
}

}  // namespace
}  // namespace squall
