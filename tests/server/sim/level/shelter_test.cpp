// Obstacles, and motors that are felt beyond the volume.

#include "tests/server/sim/level/level.h"

namespace squall {
namespace {

constexpr std::string_view kSteadyTen = "ambient: {speed: 10, gust: {amount: 0}}\n";

// In the volume, and far outside it.
class Shelter : public testing::TestWithParam<double> {
 protected:
  // Whatever rides on `site` stands at the origin of At.
  static Lab Site(std::string_view rest) {
    return Lab(fmt::format("actors: {{site: {{position: [{}, 0, 0]}}}}\n{}", GetParam(), rest));
  }
  static glm::dvec3 At(double x, double y, double z) { return {GetParam() + x, y, z}; }

  // 8 m square and 3 m high. The upwind wall has a gap of that width.
  static std::string Room(double door) {
    return fmt::format(R"(obstacles:
  left: {{parent: site, position: [-4, 1.5, {0}], size: [0.2, 3, {1}]}}
  right: {{parent: site, position: [-4, 1.5, -{0}], size: [0.2, 3, {1}]}}
  back: {{parent: site, position: [4, 1.5, 0], size: [0.2, 3, 8]}}
  north: {{parent: site, position: [0, 1.5, 4], size: [8, 3, 0.2]}}
  south: {{parent: site, position: [0, 1.5, -4], size: [8, 3, 0.2]}}
  roof: {{parent: site, position: [0, 3, 0], size: [8, 0.2, 8]}}
)",
                       2 + door / 4, 4 - door / 2);
  }
};

TEST_P(Shelter, AWallCastsAShadowThatClosesFarBehindIt) {
  const Lab lab = Site(fmt::format(
      "{}obstacles: {{wall: {{parent: site, position: [0, 2.5, 0], size: [0.3, 5, 10]}}}}",
      kSteadyTen));
  for (const double height : {0.0, 1.0, 2.5, 4.0}) {
    EXPECT_LT(SpeedAt(lab, At(2, height, 0)), 3) << height;
    EXPECT_GT(SpeedAt(lab, At(60, height, 0)), 9) << height;
  }
  EXPECT_THAT(SpeedAt(lab, At(22, 1, 0)), testing::AllOf(testing::Gt(1), testing::Lt(8)));
  for (const glm::dvec3& open : {At(-1, 2, 0), At(2, 2, 7), At(2, 7, 0)})
    EXPECT_EQ(SpeedAt(lab, open), 10);
  EXPECT_LT(LargestStep(lab, At(1, 1, 0), At(150, 1, 0)), 0.05);
  EXPECT_LT(LargestStep(lab, At(8, 1, -12), At(8, 1, 12)), 0.3);
}

TEST_P(Shelter, AClosedRoomIsCalmInAnyWindAndADoorwayLetsADraughtIn) {
  Lab closed =
      Site(fmt::format("ambient: {{speed: 10}}\nmotors: {{m: {{parent: site, kind: omni, position: "
                       "[-6, 2, 0], radius: 5, strength: 80, reach: 20}}}}\n{}",
                       Room(0)));
  for (const char* direction : {"[1, 0, 0]", "[1, 0, 1]", "[-0.3, -0.2, 1]", "[1, 0.3, 0]"}) {
    Must(closed.Edit({fmt::format("ambient.direction={}", direction)}));
    closed.Run(60);
    for (const glm::dvec3& inside :
         {At(0, 1, 0), At(3.4, 2.4, 3.4), At(-3.4, 0.1, 0), At(-3, 2, -3)})
      EXPECT_LT(SpeedAt(closed, inside), 0.1) << direction;
  }
  const Lab open = Site(fmt::format("{}{}", kSteadyTen, Room(1.2)));
  EXPECT_GT(SpeedAt(open, At(-1, 1, 0)), 5);
  EXPECT_LT(SpeedAt(open, At(-1, 1, 3)), 1);
}

TEST_P(Shelter, AHedgeLetsItsShareThrough) {
  const Lab lab =
      Site(fmt::format("{}obstacles: {{hedge: {{parent: site, position: [0, 2, 0], size: [1, 4, "
                       "20], porosity: 0.4}}}}",
                       kSteadyTen));
  EXPECT_NEAR(SpeedAt(lab, At(2, 1, 0)), 4, 1e-4);
}

TEST_P(Shelter, AFanDoesNotBlowThroughAWallHoweverThinOrTurned) {
  const auto behind = [](std::string_view wall) {
    Lab lab = Site(fmt::format(
        "motors: {{fan: {{parent: site, preset: fan, position: [-4, 3, 0], reach: 15}}}}\n"
        "obstacles: {{wall: {{parent: site, position: [0.3, 8, 0], size: [0.05, 16, 30], {}}}}}",
        wall));
    lab.Run(180);
    EXPECT_GT(SpeedAt(lab, At(-2, 3, 0)), 2);
    return SpeedAt(lab, At(3, 3, 0));
  };
  const double open = behind("porosity: 1");
  EXPECT_GT(open, 6);
  EXPECT_EQ(behind("porosity: 0"), 0);
  EXPECT_EQ(behind("rotation: [0, 35, 10]"), 0);
  EXPECT_THAT(behind("porosity: 0.4") / open, testing::AllOf(testing::Gt(0.25), testing::Lt(0.75)));
}

TEST_P(Shelter, AMotorBesideAWallBlowsOnlyOnItsOwnSide) {
  for (const char* motor :
       {"preset: fan", "preset: fan, strength: -40", "kind: omni, radius: 3, strength: 40"}) {
    Lab lab = Site(fmt::format(
        "motors: {{m: {{parent: site, {}, position: [0.05, 4, 0], reach: 15}}}}\n"
        "obstacles: {{wall: {{parent: site, position: [0.9, 8, 0], size: [0.1, 40, 60]}}}}",
        motor));
    lab.Run(60);
    EXPECT_EQ(SpeedAt(lab, At(3, 4, 0)), 0) << motor;
  }
  Lab lab = Site(
      "motors: {m: {parent: site, preset: fan, position: [0.3, 4, 0], direction: [-1, 0, 0], "
      "reach: 15}}\n"
      "obstacles: {wall: {parent: site, position: [0.9, 8, 0], size: [0.1, 40, 60]}}");
  lab.Run(120);
  EXPECT_GT(SpeedAt(lab, At(-5, 4, 0)), 7);
}

TEST_P(Shelter, TheWindOutsideDoesNotSweepAFansJetAsideIndoors) {
  const auto down_the_jet = [](double outside) {
    Lab lab =
        Site(fmt::format("ambient: {{speed: {}}}\nmotors: {{m: {{parent: site, position: [0, 1.5, "
                         "-2], direction: [0, 0, 1], strength: 30, reach: 9}}}}\n{}",
                         outside, Room(0)));
    lab.Run(120);
    return SpeedAt(lab, At(0, 1.5, 1));
  };
  EXPECT_GT(down_the_jet(0), 1);
  EXPECT_NEAR(down_the_jet(10), down_the_jet(0), 0.01);
}

TEST_P(Shelter, APoleCastsNoLongShadow) {
  const Lab lab = Site(fmt::format(
      "{}obstacles: {{a: {{parent: site, position: [0, 5, 0], size: [0.05, 10, 0.05]}}}}",
      kSteadyTen));
  EXPECT_EQ(SpeedAt(lab, At(3, 2, 0)), 10);
}

TEST_P(Shelter, RoundObstaclesShadeByTheirShapeAndMoveWithTheirParent) {
  Lab lab = Site(fmt::format(
      "{}obstacles: {{a: {{parent: site, shape: sphere, position: [0, 4, 0], size: [4, 8, 4]}}}}",
      kSteadyTen));
  const glm::dvec3 shoulder = At(2.1, 6.5, 1.8);
  EXPECT_LT(SpeedAt(lab, At(2.5, 4, 0)), 0.1);
  EXPECT_GT(SpeedAt(lab, shoulder), 8);
  Must(lab.Edit({"obstacles.a.shape=capsule"}));
  EXPECT_LT(SpeedAt(lab, shoulder), 7);
  Must(
      lab.Edit({"actors.site.keys=[{at: 0, position: [0, 0, 0]}, {at: 1, position: [0, 0, 60]}]"}));
  lab.Run(30);
  EXPECT_LT(SpeedAt(lab, {2.5, 4, 30}), 0.1);
  EXPECT_EQ(SpeedAt(lab, {2.5, 4, 0}), 10);
}

INSTANTIATE_TEST_SUITE_P(Places, Shelter, testing::Values(0, 5000));

TEST(ModelObstacle, IsHollowAndKeepsItsOpening) {
  // A box 8 by 4 by 8, with no face toward -X.
  const TempFolder folder;
  const auto file = folder.Write("shed.obj", R"(
v -4 0 -4
v 4 0 -4
v 4 0 4
v -4 0 4
v -4 4 -4
v 4 4 -4
v 4 4 4
v -4 4 4
f 5 6 7 8
f 1 2 6 5
f 2 3 7 6
f 3 4 8 7
)");
  Lab lab(
      fmt::format("{}models: {{shed: {{file: {}}}}}\nobstacles: {{a: {{shape: model, model: shed, "
                  "position: [0, 2, 0]}}}}",
                  kSteadyTen, Quote(file.string())));
  EXPECT_GT(SpeedAt(lab, {0, 1.5, 0}), 9);
  EXPECT_LT(SpeedAt(lab, {5, 1.5, 0}), 0.1);
  Must(lab.Edit({"ambient.direction=[-1, 0, 0]"}));
  EXPECT_LT(SpeedAt(lab, {0, 1.5, 0}), 0.1);
  EXPECT_THAT(lab.Edit({"obstacles.a.model="}), FailsWith("give the obstacle a model"));
}

TEST(FarMotors, FeelAboutAsInTheVolumeAndFadeOutAtTheirReach) {
  for (const char* preset : {"fan", "breath", "whirlwind", "suction", "updraft"}) {
    const auto strongest = [&](double x) {
      Lab lab(
          fmt::format("motors: {{m: {{preset: {}, position: [{}, 5, 0], reach: 10}}}}", preset, x));
      lab.Run(180);
      EXPECT_EQ(SpeedAt(lab, {x + 60, 5, 0}), 0);
      double most = 0;
      for (int i = 0; i < 1000; ++i)
        most =
            std::max(most, SpeedAt(lab, glm::ivec3(x - 3 + i % 10, 3 + i / 10 % 10, i / 100 - 5)));
      return most;
    };
    EXPECT_THAT(strongest(500) / strongest(-4), testing::AllOf(testing::Gt(0.6), testing::Lt(1.9)))
        << preset;
  }
}

TEST(FarMotors, BlendAcrossTheEdgeOfTheVolumeAndSwayWhatIsBeyondIt) {
  Lab lab(R"(
motors: {m: {preset: fan, position: [9, 1, 0], reach: 20}}
models: {bush: {builtin: bush}}
instances: {beyond: {model: bush, position: [21, 0, 0]}, aside: {model: bush, position: [21, 0, 40]}})");
  lab.Run(180);
  EXPECT_GT(SpeedAt(lab, {19, 1, 0}), 5);
  EXPECT_LT(LargestStep(lab, {10, 1, 0}, {45, 1, 0}), 0.05);
  EXPECT_EQ(lab.Frame().instances(0).sway().x(), 0);
  EXPECT_GT(lab.Frame().instances(1).sway().x(), 0.05);
  EXPECT_FALSE(lab.Frame().motors(0).outside());
  Must(lab.Edit({"motors.m.position.x=20"}));
  EXPECT_TRUE(lab.Frame().motors(0).outside());
}

TEST(FarMotors, AreFeltInsideTheVolumeIfTheyStandOutsideIt) {
  const Lab lab("motors: {m: {preset: fan, position: [-26, 4, 0], reach: 60}}");
  EXPECT_GT(SpeedAt(lab, {0, 4, 0}), 5);
  EXPECT_LT(LargestStep(lab, {-20, 4, 0}, {45, 4, 0}), 0.01);
}

TEST(Shelter, PressureDoesNotStopTheAmbientWindASecondTime) {
  const auto winds_with = [](const char* pressure) {
    Lab lab(fmt::format(R"(
ambient: {{speed: 10, gust: {{amount: 0}}}}
volume: {{cells: [16, 8, 24], center: [0, 4, 0], pressure: {}}}
obstacles: {{wall: {{position: [0, 2.5, 0], size: [1, 5, 10]}}}}
motors: {{faint: {{position: [4, 2, 10], strength: 1}}}})",
                        pressure));
    lab.Run(60);
    return std::pair(WindAt(lab, {-2, 1, 0}), WindAt(lab, {2, 1, 0}));
  };
  const auto on = winds_with("true"), off = winds_with("false");
  EXPECT_LT(LengthOf(on.first - off.first), 0.1);
  EXPECT_LT(LengthOf(on.second - off.second), 0.1);
}

}  // namespace
}  // namespace squall
