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

INSTANTIATE_FOR_EVERY_BACKEND(SameBitsTest);

}  // namespace
}  // namespace squall
