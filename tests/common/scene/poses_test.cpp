#include "common/scene/poses.h"

#include <cmath>
#include <numbers>

#include "common/scene/library.h"
#include "common/scene/yaml/reader.h"
#include "tests/support/support.h"

namespace squall {
namespace {

Animation AnimationOf(const std::string& actor) {
  const LoadedScene scene = Must(ParseScene("actors: {a: " + actor + "}"));
  return Animation(ResolveScene(scene.authored, scene.library).actors().at("a"));
}

TEST(Transform, HasItsOwnSineAndExponential) {
  for (int step = -2000; step <= 2000; ++step) {
    const double degrees = step * 0.37;
    const long double radians = degrees * std::numbers::pi_v<long double> / 180;
    EXPECT_NEAR(SinCosDegrees(degrees).sine, std::sin(radians), 1e-15);
    EXPECT_NEAR(SinCosDegrees(degrees).cosine, std::cos(radians), 1e-15);
    EXPECT_NEAR(ExactExp(step * 0.1) / std::exp(step * 0.1), 1, 1e-13);
  }
  EXPECT_EQ(SinCosDegrees(-270).sine, 1);
  EXPECT_EQ(SinCosDegrees(9'000'090).cosine, 0);
}

TEST(Transform, ScalesAndThenTurnsAboutZThenXThenY) {
  // +X goes to +Y about Z, to +Z about X, and back to +X about Y.
  EXPECT_EQ(Transform::From({10, 0, 0}, {90, 90, 90}, {2, 1, 1}).Apply({1, 0, 0}),
            glm::dvec3(12, 0, 0));
  EXPECT_EQ(Transform::From({0, 0, 0}, {0, 90, 0}, {1, 1, 1}).Apply({0, 0, 1}),
            glm::dvec3(1, 0, 0));
  EXPECT_EQ(Transform::From({0, 0, 0}, {90, 0, 90}, {1, 1, 1}).Apply({1, 0, 0}),
            glm::dvec3(0, 0, 1));
}

TEST(Animation, MovesEachValueBetweenTheKeysThatGiveIt) {
  const Animation animation = AnimationOf(
      "{scale: 3, keys: [{at: 5, position: [8, 0, 0]}, {at: 1, position: [0, 0, 0]}, {at: 2, "
      "rotation: [0, 0, 0], ease: smooth},"
      " {at: 6, rotation: [0, 720, 0]}]}");
  EXPECT_EQ(animation.At(0).position.x, 0);
  EXPECT_EQ(animation.At(2).position.x, 2);
  EXPECT_EQ(animation.At(99).position.x, 8);
  EXPECT_EQ(animation.At(3).rotation.y, 720 * 0.15625);
  EXPECT_EQ(animation.At(3).scale.x, 3);
}

TEST(Animation, JumpsAtStepsAndWhereALoopEndsElsewhere) {
  const Animation open = AnimationOf(
      "{loop: true, keys: [{at: 0, position: [0, 0, 0], ease: step}, {at: 1, position: [1, 0, 0]}, "
      "{at: 2, position: [2, 0, 0]}]}");
  EXPECT_EQ(open.At(604800.5).position.x, 0);
  EXPECT_EQ(open.At(604801.5).position.x, 1.5);
  EXPECT_TRUE(open.Jumps(0.99, 1));
  EXPECT_FALSE(open.Jumps(1, 1.99));
  EXPECT_TRUE(open.Jumps(3.99, 4));
  EXPECT_FALSE(open.Jumps(4, 4.01));
  const Animation spin = AnimationOf(
      "{loop: true, keys: [{at: 0, rotation: [0, 0, 0]}, {at: 1, rotation: [0, 360, 0]}]}");
  EXPECT_FALSE(spin.Jumps(0.99, 1.01));
}

}  // namespace
}  // namespace squall
