#include <algorithm>
#include <cmath>

#include "common/gpu/device.h"
#include "common/scene/transform.h"
#include "tests/server/sim/wind/air.h"

namespace squall {
namespace {

PosedMotor RandomMotor(Dice& dice, int number, const VolumeBox& box) {
  const auto shape = static_cast<v1::Motor::Shape>(1 + number % 3);
  const double size = box.cell_size * std::exp(dice.Between(-2, 2));
  return {.kind = static_cast<v1::Motor::Kind>(1 + number % 4),
          .shape = shape,
          .projected = number % 8 < 4,
          .strength = dice.Next() * 200,
          .position = dice.Vector() * box.origin(),
          .basis = Transform::From({}, dice.Vector() * 180.0, dice.Vector() * 0.5 + 1.0).basis,
          .start_radius = shape == v1::Motor::CONE ? 0 : size,
          .end_radius = size * dice.Between(0.5, 2),
          .length = size * 3,
          .last_move = dice.Vector() * box.cell_size,
          .wake_velocity = dice.Vector() * 5.0};
}

struct Trial {
  glm::ivec3 cells;
  double cell_size;
  double top_speed;
};

// Rows that end inside, at and just past a vector; volumes one cell thick; one that threads share;
// and wind that moves less than a cell a step, or many cells, or saturates.
constexpr Trial kTrials[] = {{{32, 16, 32}, 1, 20},  {{1, 1, 1}, 1, 5},      {{7, 3, 5}, 0.25, 128},
                             {{17, 1, 6}, 1, 128},   {{15, 9, 1}, 0.05, 60}, {{256, 2, 3}, 2, 1},
                             {{45, 33, 47}, 0.5, 70}};

Air RunTrial(const Trial& trial, const std::shared_ptr<Compute>& compute) {
  Dice dice(trial.cells.x);
  Air air(trial.cells, compute);
  air.box.cell_size = trial.cell_size;
  air.settings.diffusion = trial.cell_size * trial.cell_size;
  air.settings.ambient = dice.Vector() * 10.0;
  air.Fill([&](const glm::dvec3&) { return dice.Vector() * trial.top_speed; });
  for (int i = 0; i < 12; ++i) air.motors.push_back(RandomMotor(dice, i, air.box));
  air.motors.push_back({.kind = v1::Motor::VORTEX, .strength = 9, .start_radius = 1000});
  air.Step(1, {1, 0, -1});
  air.Step(2);
  return air;
}

class SameBitsTest : public testing::TestWithParam<std::string> {};

TEST_P(SameBitsTest, AsThePlainKernelsInRoughAir) {
  const std::shared_ptr<Compute> reference = OpenNamedBackend("plain_1");
  const std::shared_ptr<Compute> compute = OpenNamedBackend(GetParam());
  for (const Trial& trial : kTrials) {
    const Air wanted = RunTrial(trial, reference);
    const Air got = RunTrial(trial, compute);
    ASSERT_NE(wanted.volume().checksum(), 0u);
    EXPECT_EQ(got.volume().checksum(), wanted.volume().checksum()) << trial.cells.x;
    EXPECT_TRUE(std::ranges::equal(got.volume().cells(), wanted.volume().cells())) << trial.cells.x;
  }
  EXPECT_EQ(gpu::ValidationMessageCount(), 0u);
}

Air RunAmongWalls(const std::shared_ptr<Compute>& compute) {
  Dice dice(4);
  Air air({21, 9, 12}, compute);
  Must(air.volume().UsePressure(true));
  std::vector<BlockedCell> walls;
  walls.reserve(200);
  for (int i = 0; i < 200; ++i) {
    walls.push_back({(dice.Vector() * 0.49 + 0.5) * glm::dvec3(air.box.cells),
                     i % 2 == 0 ? kernel::kSolid : 0.7F});
  }
  Must(air.volume().SetObstacles(walls));
  air.settings.ambient = {7, 1, -3};
  for (int i = 0; i < 9; ++i) {
    air.motors.push_back(RandomMotor(dice, i, air.box));
    if (i % 3 == 0) air.motors.back().kind = v1::Motor::PRESSURE;
  }
  air.Step(4);
  air.Step(2, {-1, 0, 2});
  return air;
}

TEST_P(SameBitsTest, WithPressureAndObstacles) {
  const Air wanted = RunAmongWalls(OpenNamedBackend("plain_1"));
  const Air got = RunAmongWalls(OpenNamedBackend(GetParam()));
  ASSERT_FALSE(wanted.volume().pressure().empty());
  EXPECT_EQ(got.volume().checksum(), wanted.volume().checksum());
  EXPECT_EQ(gpu::ValidationMessageCount(), 0u);
}

// Puffs that start, travel at the highest speed, meet an edge and die, as the volume moves under
// them.
TEST_P(SameBitsTest, WhetherOrNotStillAirIsSkipped) {
  Air whole({101, 30, 50}), skipping({101, 30, 50}, OpenNamedBackend(GetParam()));
  whole.volume().SkipStillAir(false);
  size_t most_windows = 0;
  for (int tick = 0; tick < 30; ++tick) {
    for (Air* air : {&whole, &skipping}) {
      air->settings = {.diffusion = 0.05,
                       .diffusion_iterations = 2,
                       .decay = tick < 18 ? 1.0 : 600.0,
                       .ambient = {9, 0, -4}};
      air->motors = {{.kind = v1::Motor::OMNI,
                      .strength = 30,
                      .position = {46, -14, -22},
                      .start_radius = 0.6}};
      if (tick < 5)
        air->motors.push_back({.strength = 1e4, .position = {-35, 3, 0}, .start_radius = 1.5});
      air->Step(1, tick % 7 == 6 ? glm::ivec3(3, -1, 1) : glm::ivec3(0));
    }
    most_windows = std::max(most_windows, skipping.volume().windows().size());
    ASSERT_EQ(skipping.volume().checksum(), whole.volume().checksum()) << tick;
    ASSERT_TRUE(std::ranges::equal(skipping.volume().cells(), whole.volume().cells())) << tick;
  }
  EXPECT_EQ(most_windows, 2u);
  EXPECT_EQ(skipping.volume().windows().size(), 1u);
}

INSTANTIATE_FOR_EVERY_BACKEND(SameBitsTest);

}  // namespace
}  // namespace squall
