#include "server/sim/actors/actor_system.h"
#include "server/sim/wind/wind_field.h"
#include "tests/server/sim/particles/swarms.h"

namespace squall {
namespace {

TEST(Particles, DragFallAndRateAreAlikeAtAnyTickRate) {
  for (const int rate : {30, 60, 120}) {
    Lab lab(kSmallVolume + fmt::format("tick_rate: {}", rate) + R"(
ambient: {speed: 10, gust: {amount: 0}}
emitters:
  a: {burst: 1, rate: 0, drag: 2}
  stone: {burst: 1, rate: 0, drag: 2, gravity: 9.8, ambient: 0}
  flow: {rate: 100, lifetime: 2})");
    lab.Run(rate);
    EXPECT_NEAR(Noted("speed after 1 s", MeanVelocityOf(lab).x), 8.647, 0.001);
    EXPECT_EQ(EmitterOf(lab, "flow").count(), 100);
    lab.Run(uint64_t{4} * rate);
    EXPECT_NEAR(MeanVelocityOf(lab, "stone").y, -4.9, 0.001);
    EXPECT_EQ(EmitterOf(lab, "flow").born(), 500);
    EXPECT_NEAR(EmitterOf(lab, "flow").count(), 200, 1);
  }
}

TEST(Particles, WithNoAmbientInfluenceAGaleMovesNothingAndALaterMotorDoes) {
  Lab lab(R"(
    ambient: {speed: violent}
    emitters:
      a: {burst: 20, rate: 0, shape: sphere, position: [0, 4, 0], ambient: 0, turbulence: {windy: 5}}
      deaf: {burst: 20, rate: 0, shape: sphere, position: [0, 4, 0], ambient: 0, dynamic: 0})");
  lab.Run(1);
  const auto start = PlacesOf(lab);
  lab.Run(199);
  EXPECT_EQ(PlacesOf(lab), start);
  Must(lab.Edit(
      {"motors.fan={position: [0, 4, 0], radius: 3, direction: [0, 1, 0], strength: 60}"}));
  lab.Run(30);
  EXPECT_GT(MeanVelocityOf(lab).y, 0.5);
  EXPECT_EQ(MeanVelocityOf(lab, "deaf"), glm::dvec3(0));
}

TEST(Particles, CurlNoiseHasNoDivergence) {
  const auto mean_divergence = [](const std::string& field) {
    Lab lab(kSmallVolume + Programmed(fmt::format(R"(
      vec3 p = random(vec3(-8), 8);
      vec3 h = vec3(1 / 256, 0, 0);
      vec3 rise = vec3({0}(p + h).x - {0}(p - h).x, {0}(p + h.yxy).y - {0}(p - h.yxy).y,
                       {0}(p + h.yyx).z - {0}(p - h.yyx).z) * 128;
      velocity = vec3(abs(dot(rise, vec3(1))), length(rise), length({0}(p)));)",
                                                  field),
                                      "", 5000));
    lab.Run(1);
    return MeanVelocityOf(lab);
  };
  const glm::dvec3 curl = mean_divergence("curl"), noise = mean_divergence("noise");
  EXPECT_LT(Noted("divergence over gradient", curl.x / curl.y), 1e-3);
  EXPECT_NEAR(Noted("mean length", curl.z), 1, 0.3);
  EXPECT_GT(noise.x / noise.y, 0.5);
}

TEST(Particles, TurbulenceBlendsFromCalmToWindy) {
  const auto stir = [](int speed) {
    Lab lab(kSmallVolume + fmt::format("ambient: {{speed: {}}}\n", speed) +
            Programmed("velocity.x = length(turbulence(random(vec3(0), 99)));", "", 2000));
    Must(lab.Edit({"emitters.a.turbulence={calm: 1, windy: 5}"}));
    lab.Run(1);
    return MeanVelocityOf(lab).x;
  };
  EXPECT_NEAR(stir(12) / stir(0), 5, 0.3);
  EXPECT_NEAR(stir(6) / stir(0), 2.6, 0.3);
}

TEST(Particles, FeelWhatAProbeFeelsOverHillsAndNearlySoInShelter) {
  const std::pair<std::string, double> levels[] = {
      {"terrain: {hills: true, hill_size: 40}\nmotors: {fan: {position: [1, 3, 0], radius: 3}}",
       0.002},
      {"zones: {lull: {position: [1, 3, 0], speed: 2, gusts: 0}}", 0.002},
      {"obstacles: {wall: {position: [-2, 3, 0], size: [1, 6, 20]}}", 0.1},
      {"volume: {center: [99, 8, 0]}\nmotors: {fan: {position: [0, 3, 0], reach: 9}}", 0.1}};
  for (const auto& [level, tolerance] : levels) {
    Lab lab("ambient: {speed: 8}\n" + level + '\n' +
            Programmed("velocity = wind(origin); position = origin;"));
    Must(lab.Edit({"emitters.a.position=[1.3, 3.2, 0.4]", "emitters.a.on_ground=false"}));
    lab.Run(30);
    const glm::dvec3 felt = lab.world().wind().Sample({1.3, 3.2, 0.4});
    EXPECT_LT(glm::distance(MeanVelocityOf(lab), felt), tolerance) << level;
  }
}

TEST(Particles, VorticalsMakeVorticesGustsAndBlastsForThoseThatOptIn) {
  const auto felt = [](const std::string& wind, double x) {
    Lab lab(kSmallVolume + Programmed(fmt::format("velocity = vortical_wind(vec3({}, 0, 0));", x)));
    Must(lab.Edit({"emitters.v={rate: 0, burst: 1, vortical: {radius: 2, " + wind + "}}"}));
    lab.Run(2);
    return MeanVelocityOf(lab);
  };
  // Half way out, the falloff is (3/4)^2.
  EXPECT_LT(glm::distance(felt("along: 16", 1), {0, 9, 0}), 1e-4);
  EXPECT_LT(glm::distance(felt("around: 16", 1), {0, 0, -9}), 0.2);
  EXPECT_LT(glm::distance(felt("outward: 16", 1), {9, 0, 0}), 0.2);
  EXPECT_EQ(felt("outward: 16", 0), glm::dvec3(0));
  EXPECT_EQ(felt("along: 16", 2.01), glm::dvec3(0));

  Lab lab(kSmallVolume + R"(emitters:
    v: {rate: 0, burst: 300, shape: box, extent: 20, vortical: {radius: 2, along: 1}}
    deaf: {rate: 0, burst: 50, shape: box, extent: 20}
    a: {rate: 0, burst: 50, shape: box, extent: 20, drag: 0, draw: streak,
        update: "attribute point home; if (age < 1.5 * dt) home = position; velocity = vortical_wind(home); position = home - velocity * dt;"})");
  lab.Run(2);
  EXPECT_EQ(MeanVelocityOf(lab, "deaf"), glm::dvec3(0));
  double sum = 0;
  const auto vorticals = PlacesOf(lab, "v");
  for (const auto& [id, place] : PlacesOf(lab)) {
    for (const auto& [other, centre] : vorticals)
      sum += std::pow(std::max(1 - glm::dot(place - centre, place - centre) / 4, 0.0), 2);
  }
  EXPECT_GT(sum, 5);
  EXPECT_NEAR(MeanVelocityOf(lab).y, sum / 50, 1e-4);
}

TEST(Particles, CarryMotorsIntoTheVolume) {
  Lab lab(R"(
    emitters: {a: {rate: 0, burst: 1, position: [-6, 4, 0], velocity: [10, 0, 0], drag: 0, motor: {strength: 10}}}
    )");
  lab.Run(40);
  EXPECT_GT(lab.world().wind().Sample({0, 4, 0}).x, 2);
  EXPECT_LT(glm::length(lab.world().wind().Sample({9, 4, 0})), 0.1);
}

TEST(Particles, EmitIntoAnotherEmitterWhereTheyDie) {
  Lab lab(kSmallVolume + R"(emitters:
    rocket: {rate: 0, burst: 2, drag: 0, velocity: [0, 6, 0], update: 'if (age > 0.49) { emit("a", 30); kill(); }'}
    a: {rate: 0, drag: 0, position: [9, 9, 9]})");
  lab.Run(60);
  EXPECT_EQ(EmitterOf(lab, "rocket").count(), 0);
  EXPECT_EQ(EmitterOf(lab).count(), 60);
  EXPECT_LT(glm::distance(PlacesOf(lab).at(60), {0, 3, 0}), 1e-4);
}

TEST(Particles, LandBounceAndComeToRestOnTheTerrain) {
  Lab lab(kSmallVolume + R"(terrain: {hills: true, height: 8, hill_size: 60}
emitters: {a: {rate: 0, burst: 30, shape: disc, extent: 40, position: [0, 6, 0], gravity: 9.8, ground: land, bounce: 0.4}})");
  lab.Run(400);
  EXPECT_EQ(MeanVelocityOf(lab), glm::dvec3(0));
  for (const auto& [id, place] : PlacesOf(lab))
    EXPECT_NEAR(place.y, lab.world().actors().terrain()->HeightAt(place) + 0.05, 1e-4);
}

TEST(Particles, AFastEmitterLeavesAnEvenTrailAndATeleportLeavesNone) {
  Lab lab(kSmallVolume +
          R"(actors: {jet: {keys: [{at: 0, position: [0, 0, 0]}, {at: 1, position: [60, 0, 0]}]}}
emitters: {a: {parent: jet, rate: 600}, b: {parent: jet, rate: 600, inherit: 1}})");
  lab.Run(60);
  for (const auto& [id, place] : PlacesOf(lab)) ASSERT_NEAR(place.x, 0.1 * id, 1e-3);
  Must(lab.Edit({"actors.jet={position: [1060, 0, 0]}", "emitters.b.take=1"}, true));
  lab.Run(5);
  EXPECT_EQ(MeanVelocityOf(lab, "b"), glm::dvec3(0));
  for (const auto& [id, place] : PlacesOf(lab))
    ASSERT_NEAR(place.x, id > 600 ? 1060 : 0.1 * id, 1e-3);
}

TEST(Particles, AreTheSameFarFromTheOrigin) {
  const auto places_at = [](double x) {
    Lab lab(kSmallVolume + fmt::format("ambient: {{speed: 2, gust: {{amount: 0}}}}\nemitters: {{a: "
                                       "{{position: [{}, 2, 0], spread: 1, shape: box}}}}",
                                       x));
    lab.Run(60);
    return PlacesOf(lab);
  };
  const auto far = places_at(100'001.3);
  for (const auto& [id, place] : places_at(0))
    EXPECT_LT(glm::distance(far.at(id) - glm::dvec3(100'001.3, 0, 0), place), 1e-4);
}

}  // namespace
}  // namespace squall
