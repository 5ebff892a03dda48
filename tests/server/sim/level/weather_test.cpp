// Zones, changes of the weather, the guiding wind, and what probes hear of them.

#include "common/level/surroundings.h"
#include "tests/server/sim/level/level.h"

namespace squall {
namespace {

TEST(Zones, HaveTheirOwnWindInsideBlendOutwardAndTheSmallerWins) {
  const Lab lab(R"(
ambient: {speed: 10, gust: {amount: 0}}
zones:
  a_cave: {shape: sphere, size: 4, blend: 2, speed: still}
  canyon: {size: [20, 20, 60], rotation: [0, 90, 0], direction: [0, 0, -1]})");
  EXPECT_EQ(WindAt(lab, {1, 1, 0}), glm::dvec3(0));
  EXPECT_EQ(WindAt(lab, {29, 0, 9}), glm::dvec3(0, 0, -10));
  EXPECT_EQ(WindAt(lab, {32.5, 0, 0}), glm::dvec3(5, 0, -5));
  EXPECT_EQ(WindAt(lab, {0, 0, 15}), glm::dvec3(10, 0, 0));
  EXPECT_LT(LargestStep(lab, {-40, 1, -20}, {40, -1, 20}), 0.08);
}

TEST(Weather, EasesToANewSettingWithNoPopEvenFarFromTheOrigin) {
  const auto largest_change = [](double ease) {
    Lab lab(fmt::format(
        "ambient: {{speed: 4, ease: {}}}\nzones: {{z: {{position: [9000, 0, 0], gusts: 1}}}}\n"
        "timeline: [{{at: 1, set: ambient.speed, to: 20}}, {{at: 1, set: ambient.direction, to: "
        "[-1, 0, 0]}},\n"
        "  {{at: 1.5, set: ambient.gust.size, to: 90}}, {{at: 2, set: ambient.gust.amount, to: "
        "0.6}}]",
        ease));
    double largest = 0;
    for (int tick = 0; tick < 7 * 60; ++tick) {
      const glm::dvec3 open = WindAt(lab, {5000, 0, 0}), zoned = WindAt(lab, {9000, 0, 0});
      lab.Run(1);
      largest = std::max({largest, LengthOf(WindAt(lab, {5000, 0, 0}) - open),
                          LengthOf(WindAt(lab, {9000, 0, 0}) - zoned)});
    }
    EXPECT_NEAR(lab.Frame().ambient().velocity().x(), -20, 0.5);
    return largest;
  };
  EXPECT_GT(largest_change(0), 15);
  EXPECT_LT(largest_change(5), 0.6);
}

TEST(GuidingWind, TurnsNoFasterThanItMayUntilItPointsAtTheGoalAndThenBack) {
  Lab lab(
      "ambient: {speed: 5}\nactors: {hero: {position: [10, 0, 0]}, shrine: {position: [-20, 50, "
      "0]}}");
  const auto heading = [&] { return ToVector(lab.Frame().ambient().velocity()) / 5.0; };
  const auto turn_for_six_seconds = [&] {
    for (int tick = 0; tick < 6 * 60; ++tick) {
      const glm::dvec3 before = heading();
      lab.Run(1);
      ASSERT_LT(LengthOf(heading() - before), glm::radians(45.01) / 60);
      ASSERT_NEAR(LengthOf(heading()), 1, 1e-9);
    }
  };
  Must(lab.Edit({"ambient.guide={from: hero, to: shrine, goal: [0, 0, 40]}"}));
  turn_for_six_seconds();
  EXPECT_LT(LengthOf(heading() - glm::dvec3(-0.6, 0, 0.8)), 0.005);
  Must(lab.Edit({"ambient.guide.from="}));
  turn_for_six_seconds();
  EXPECT_EQ(heading(), glm::dvec3(1, 0, 0));
}

TEST(Sound, FollowsTheWindByItsAttackAndReleaseAndTellsWhereItComesFrom) {
  Lab lab(R"(
ambient: {gust: {amount: 0}}
actors: {head: {}}
probes: {ear: {parent: head, sound: {attack: 0.5, release: 2}}})");
  const auto ear = [&] { return lab.Frame().probes(0); };
  Must(lab.Edit({"ambient.speed=10"}));
  lab.Run(30);
  EXPECT_NEAR(ear().level(), 6.321, 0.001);
  EXPECT_NEAR(ear().azimuth(), 90, 1e-3);  // Toward +X is from the right of one who faces +Z.
  Must(lab.Edit({"actors.head.rotation=[0, -90, 0]"}));
  lab.Run(1200);
  EXPECT_NEAR(ear().azimuth(), 0, 1e-3);
  EXPECT_LT(ear().gustiness(), 0.001);
  Must(lab.Edit({"ambient.speed=0"}));
  lab.Run(120);
  EXPECT_NEAR(ear().level(), 3.679, 0.001);
  Must(lab.Edit({"ambient={speed: 10, gust: {amount: 1, size: 8}}"}));
  lab.Run(900);
  EXPECT_GT(ear().gustiness(), 0.1);
}

TEST(Level, ARestoredWorldCarriesOnAsItWouldHaveAndAClientFindsTheSameWind) {
  Lab lab(Must(LoadScene(ProjectPath("configs/scenes/valley.yaml"), Lab::Assets())));
  lab.Run(290);
  Must(lab.Edit({"ambient.speed=14", "ambient.gust.size=60"}));
  lab.Run(25);
  const auto restored = Must(World::Restore(lab.world().Save(), lab.scene().library, lab.host()));
  v1::Subscription subscription;
  subscription.set_probes(true);
  for (int tick = 0; tick < 20; ++tick) {
    ASSERT_EQ(restored->Publish(subscription).SerializeAsString(),
              lab.world().Publish(subscription).SerializeAsString())
        << tick;
    lab.Run(1);
    Must(restored->Step());
  }

  LevelAssets level;
  const Surroundings seen =
      Surroundings::Of(lab.Frame(), lab.world().scene().effective(), Lab::Assets(), level);
  const WindField& own = lab.world().wind();
  const WindField client(seen.weather.ambient, own.box(), own.cells(), &seen);
  std::vector<glm::dvec3> points;
  points.reserve(900);
  for (int i = 0; i < 900; ++i) points.emplace_back(2 * glm::ivec3(i % 30 - 15, 1, i / 30 - 22));
  std::vector<glm::vec3> winds(points.size());
  own.Sample(points, winds);
  for (size_t i = 0; i < points.size(); ++i) ASSERT_EQ(client.Sample(points[i]), winds[i]) << i;
}

TEST(Zones, ANewOneEasesIn) {
  Lab lab("ambient: {speed: 10, ease: 4}");
  lab.Run(100);
  const double before = SpeedAt(lab, {0, 1, 0});
  Must(lab.Edit({"zones.calm={speed: 0}"}));
  EXPECT_NEAR(SpeedAt(lab, {0, 1, 0}), before, 1e-3);
  lab.Run(300);
  EXPECT_LT(SpeedAt(lab, {0, 1, 0}), 0.2);
}

}  // namespace
}  // namespace squall
