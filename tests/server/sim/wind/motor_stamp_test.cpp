#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>

#include "common/scene/transform.h"
#include "tests/server/sim/wind/air.h"

namespace squall {
namespace {

constexpr double kPi = std::numbers::pi;

// A motor's acceleration in each cell, from one step so short that the air hardly moves.
Air PushOf(PosedMotor motor, const glm::ivec3& cells = {16, 16, 16}) {
  constexpr double kInstant = 1e-9;
  Air air(cells);
  air.settings = {.seconds = kInstant, .diffusion = 0, .decay = 0};
  motor.strength /= kInstant;
  air.motors = {motor};
  air.Step();
  return air;
}

testing::AssertionResult IsNear(const glm::dvec3& got, const glm::dvec3& wanted, double within) {
  if (glm::distance(got, wanted) <= within) return testing::AssertionSuccess();
  return testing::AssertionFailure() << fmt::format("({}, {}, {})", got.x, got.y, got.z);
}

RC_GTEST_PROP(MotorProperty, ASmallMotorAddsStrengthTimesVolumeWhereverItStands, (uint32_t seed)) {
  Air air({12, 12, 12});
  air.settings = {.diffusion = 0, .decay = 0};
  air.motors = {{.strength = 10, .position = Dice(seed).Vector(), .start_radius = 0.2}};
  air.Step(60);
  RC_ASSERT(std::abs(air.Momentum().z / (10 * 4 * kPi / 3 * 0.008) - 1) < 0.05);
}

RC_GTEST_PROP(MotorProperty, AnyShapeAtAnyAngleCoversItsVolume, (uint32_t seed)) {
  Dice dice(seed);
  const glm::dvec3 scale = glm::dvec3(1) + dice.Vector() * 0.4;
  const auto shape = *rc::gen::element(v1::Motor::SPHERE, v1::Motor::CYLINDER, v1::Motor::CONE);
  const double r0 = shape == v1::Motor::CONE ? 0 : std::exp(dice.Between(-2.5, 1.3));
  const double r1 = std::exp(dice.Between(-2.5, 1.3));
  const double length = std::exp(dice.Between(-1, 2));
  const Air air = PushOf({.shape = shape,
                          .strength = 100,
                          .position = dice.Vector(),
                          .basis = Transform::From({}, dice.Vector() * 180.0, scale).basis,
                          .start_radius = r0,
                          .end_radius = r1,
                          .length = length},
                         {28, 28, 28});
  const double volume = shape == v1::Motor::SPHERE
                            ? 4 * kPi / 3 * r0 * r0 * r0
                            : kPi / 3 * length * (r0 * r0 + r0 * r1 + r1 * r1);
  const double share = glm::length(air.Momentum()) / (100 * volume * scale.x * scale.y * scale.z);
  RC_ASSERT(std::abs(share - 1) < 0.1);
}

TEST(MotorStamp, ACellGetsTheShareOfItThatIsCovered) {
  const Air air = PushOf({.shape = v1::Motor::CYLINDER,
                          .strength = 8,
                          .start_radius = 4,
                          .end_radius = 4,
                          .length = 4.25});
  EXPECT_EQ(air.At({0.5, 0.5, -0.5}), glm::vec3(0));
  EXPECT_TRUE(IsNear(air.At({0.5, 0.5, 0.5}), {0, 0, 8}, 1e-4));
  EXPECT_TRUE(IsNear(air.At({0.5, 0.5, 4.5}), {0, 0, 2}, 1e-4));
  EXPECT_EQ(air.At({4.5, 0.5, 0.5}), glm::vec3(0));
}

TEST(MotorStamp, OmniPushesOutwardAndAVortexByTheRightHand) {
  PosedMotor motor{
      .kind = v1::Motor::OMNI, .strength = 5, .position = {0.5, 0.5, 0.5}, .start_radius = 7};
  EXPECT_TRUE(IsNear(PushOf(motor).At({3.5, 0.5, -3.5}), {3, 0, -4}, 1e-3));
  motor.kind = v1::Motor::VORTEX;  // About +Z.
  EXPECT_TRUE(IsNear(PushOf(motor).At({1.5, 0.5, 3.5}), {0, 5, 0}, 1e-3));
  motor.strength = -5;
  EXPECT_TRUE(IsNear(PushOf(motor).At({0.5, 2.5, 0.5}), {5, 0, 0}, 1e-3));
}

TEST(MotorStamp, TheCellAtTheCentreOfAnOmniOrAVortexGetsNothing) {
  for (const auto kind : {v1::Motor::OMNI, v1::Motor::VORTEX}) {
    for (const double radius : {0.1, 0.7, 1.0, 3.0}) {
      const Air air = PushOf(
          {.kind = kind, .strength = 50, .position = {0.5, 0.5, 0.5}, .start_radius = radius});
      EXPECT_EQ(air.At({0.5, 0.5, 0.5}), glm::vec3(0)) << radius;
    }
  }
}

TEST(MotorStamp, AWakeIsTravelAndOutwardInEqualParts) {
  PosedMotor motor{.kind = v1::Motor::WAKE,
                   .strength = 2,
                   .position = {0.5, 0.5, 0.5},
                   .start_radius = 4,
                   .wake_velocity = {3, 0, 0}};
  const Air air = PushOf(motor);
  EXPECT_TRUE(IsNear(air.At({2.5, 0.5, 0.5}), {6, 0, 0}, 1e-3));
  EXPECT_TRUE(IsNear(air.At({0.5, 2.5, 0.5}), {3, 3, 0}, 1e-3));
  EXPECT_TRUE(IsNear(air.At({-1.5, 0.5, 0.5}), {0, 0, 0}, 1e-3));
  motor.wake_velocity = {0, 0, 0};
  EXPECT_TRUE(PushOf(motor).volume().cells().empty());
}

TEST(MotorStamp, AProjectedConeBlowsAwayFromItsApex) {
  PosedMotor motor{.shape = v1::Motor::CONE,
                   .strength = 5,
                   .position = {0.5, 0.5, -1.5},
                   .start_radius = 0,
                   .end_radius = 7,
                   .length = 6};
  EXPECT_TRUE(IsNear(PushOf(motor).At({3.5, 0.5, 2.5}), {0, 0, 5}, 1e-3));
  motor.projected = true;
  EXPECT_TRUE(IsNear(PushOf(motor).At({3.5, 0.5, 2.5}), {3, 0, 4}, 1e-3));
}

TEST(MotorStamp, AFastMotorLeavesNoGapsAndAddsNoMore) {
  PosedMotor motor{.strength = 10, .position = {2.5, 0.5, 0.5}, .start_radius = 0.6};
  const double at_rest = PushOf(motor).Momentum().z;
  motor.last_move = {4, 0, 0};
  const Air air = PushOf(motor);
  EXPECT_NEAR(air.Momentum().z / at_rest, 1, 0.03);
  for (double x : {-0.5, 0.5, 1.5}) EXPECT_GT(air.At({x, 0.5, 0.5}).z, 1) << x;
}

TEST(MotorStamp, AbsurdSizesAndPlacesAreHarmless) {
  EXPECT_TRUE(IsNear(PushOf({.strength = 3, .basis = glm::dmat3(1e40)}).At({}), {0, 0, 3}, 1e-3));
  for (const PosedMotor& motor : {PosedMotor{.strength = 1, .basis = glm::dmat3(0)},
                                  PosedMotor{.strength = 1, .basis = glm::dmat3(1e-30)},
                                  PosedMotor{.strength = 1, .basis = glm::dmat3(1e300)},
                                  PosedMotor{.strength = 1, .position = {1e30, 0, 0}},
                                  PosedMotor{.strength = 1, .position = {NAN, 0, 0}}}) {
    EXPECT_TRUE(PushOf(motor).volume().cells().empty());
  }
}

}  // namespace
}  // namespace squall
