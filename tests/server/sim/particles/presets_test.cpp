#include "server/sim/actors/actor_system.h"
#include "tests/server/sim/particles/swarms.h"

namespace squall {
namespace {

TEST(EmitterPresets, EachRunsInAGaleOverHillsAndLosesNoParticle) {
  Lab lab(kSmallVolume + "ambient: {speed: violent}\nterrain: {hills: true}");
  const std::vector<std::string> names = SortedNames(lab.scene().library.presets().emitters());
  EXPECT_GE(names.size(), 14);
  for (const std::string& name : names)
    Must(lab.Edit({fmt::format("emitters.{0}={{preset: {0}}}", name)}));
  // It waits for a disintegration to hand it points.
  Must(lab.Edit({"emitters.sand.rate=100"}));
  lab.Run(60);
  for (const std::string& name : names) {
    EXPECT_GT(EmitterOf(lab, name).born(), 0) << name;
    EXPECT_EQ(EmitterOf(lab, name).overflowed(), 0) << name;
  }
}

TEST(EmitterPresets, LeavesSpiralOverACampfire) {
  Lab lab(kSmallVolume +
          "emitters: {a: {preset: falling_leaves, extent: 2}, fire: {preset: updraft}}");
  std::map<int, double> turns, climbs;
  auto before = PlacesOf(lab);
  for (int look = 0; look < 120; ++look) {
    lab.Run(6);
    const auto now = PlacesOf(lab);
    for (const auto& [id, was] : before) {
      const glm::dvec3& is = now.at(id);
      turns[id] +=
          std::atan2(was.z * is.x - was.x * is.z, was.x * is.x + was.z * is.z) / kernel::kTau;
      climbs[id] += std::max(is.y - was.y, 0.0);
    }
    before = now;
  }
  const auto spirals = std::ranges::count_if(
      turns, [&](const auto& leaf) { return leaf.second > 1 && climbs[leaf.first] > 1; });
  EXPECT_GT(Noted("share that rise 1 m and go right around", 1.0 * spirals / turns.size()), 0.25);
}

TEST(EmitterPresets, ASwordsSwingPutsOutTheCandlesThatItPasses) {
  Lab lab(R"(
    ambient: {speed: calm}
    effects: {sword: {preset: sword_arc, start: 1}}
    emitters:
      a: {preset: candle, burst: 9, shape: box, extent: [1.5, 0.01, 0.2], position: [0, 1.2, 2]}
      far: {preset: candle, position: [0, 1.2, -9]})");
  lab.Run(59);
  EXPECT_EQ(EmitterOf(lab).count(), 9);
  lab.Run(120);
  EXPECT_EQ(EmitterOf(lab).count(), 0);
  EXPECT_EQ(EmitterOf(lab, "far").count(), 1);
}

TEST(EmitterPresets, CrabsFleeAWalker) {
  Lab lab(
      kSmallVolume +
      R"(actors: {walker: {keys: [{at: 0, position: [-8, 0, 0]}, {at: 12, position: [6.4, 0, 0]}]}}
emitters: {a: {preset: crabs}})");
  lab.Run(1);
  const auto in_the_way = std::ranges::count_if(
      PlacesOf(lab), [](const auto& crab) { return std::abs(crab.second.z) < 1; });
  EXPECT_GT(in_the_way, 5);
  double nearest = 9;
  for (int look = 0; look < 120; ++look) {
    lab.Run(6);
    for (const auto& [id, place] : PlacesOf(lab))
      nearest = std::min(nearest,
                         glm::distance(place, lab.world().actors().MotionOf("walker").position()));
  }
  EXPECT_GT(Noted("nearest crab", nearest), 1.6);
}

TEST(EmitterPresets, SnowBlownAtARidgeOfMontBlancGoesOverIt) {
  SKIP_WITHOUT_SHARED();
  // At a hundredth of its size, with its true slopes.
  const std::string land =
      kSmallVolume +
      "models: {alps: {file: " + Quote(SharedPath("assets/models/terrain/montblanc.png").string()) +
      "}}\nterrain: {model: alps, width: 600, height: 43.6}\nambient: {speed: strong}\n";
  const Lab bare(land);
  const Terrain& terrain = *bare.world().actors().terrain();
  glm::dvec3 summit(0);
  for (int i = 0; i < 400 * 400; ++i) {
    const glm::dvec3 at(glm::ivec3(i % 400 - 200, 0, i / 400 - 200));
    if (terrain.HeightAt(at) > summit.y) summit = {at.x, terrain.HeightAt(at), at.z};
  }
  const auto share_over = [&](const std::vector<std::string>& changes) {
    Lab lab(land +
            fmt::format(
                "emitters: {{a: {{preset: snow, rate: 0, burst: 2000, wrap: false, lifetime: 0, "
                "extent: [10, 12, 10], position: [{}, 0, {}]}}}}",
                summit.x - 50, summit.z));
    Must(lab.Edit(changes));
    std::set<int> over;
    for (int look = 0; look < 40; ++look) {
      lab.Run(12);
      for (const auto& [id, place] : PlacesOf(lab)) {
        if (place.x > summit.x) over.insert(id);
      }
    }
    return static_cast<double>(over.size()) / 2000;
  };
  EXPECT_GT(Noted("the climb", summit.y - terrain.HeightAt(summit - glm::dvec3(50, 0, 0))), 12);
  EXPECT_GT(Noted("share over", share_over({})), 0.6);
  EXPECT_GT(Noted("by look-ahead alone", share_over({"terrain.lift=0"})), 0.5);
  EXPECT_LT(Noted("with neither", share_over({"terrain.lift=0", "emitters.a.look_ahead=0"})), 0.02);
}

TEST(EmitterPresets, TenThousandLeavesLieStillAndThenScatterBehindARunner) {
  Lab lab(kSmallVolume + R"(ambient: {speed: calm}
actors: {runner: {keys: [{at: 3, position: [-12, 0, 0]}, {at: 8, position: [12, 0, 0]}]}}
emitters: {a: {preset: leaf_carpet}})");
  lab.Run(120);
  const v1::Particles lying = EmitterOf(lab).particles();
  const auto start = PlacesOf(lab);
  lab.Run(60);
  EXPECT_EQ(start.size(), 10'000);
  EXPECT_TRUE(EmitterOf(lab).particles().SerializeAsString() == lying.SerializeAsString());

  lab.Run(150);
  int in_path = 0, moved = 0, flying = 0;
  for (const auto& [id, place] : PlacesOf(lab)) {
    const glm::dvec3& was = start.at(id);
    if (std::abs(was.z) > 1.2 || was.x > 1.2) {
      ASSERT_EQ(place, was);
    }
    in_path += was.x < 0 && std::abs(was.z) < 0.5;
    moved += glm::distance(place, was) > 0.2;
    flying += place.y > 0.25;
  }
  EXPECT_GT(Noted("moved", moved), 0.7 * in_path);
  EXPECT_GT(Noted("in the air", flying), 20);

  lab.Run(480);
  const v1::EmitterState after = EmitterOf(lab);
  EXPECT_EQ(ToVector(after.mean_velocity()), glm::dvec3(0));
  for (int i = 0; i < 10'000; ++i)
    ASSERT_GT(std::abs(VectorIn(after.particles().normals(), i).y), 0.9);
}

TEST(EmitterPresets, TheCarpetStaysAroundTheFollowedActorAndItsLeavesStayPut) {
  Lab lab(R"(
    volume: {cells: [2, 2, 2], follow: hero}
    actors: {hero: {keys: [{at: 0, position: [0, 9, 0]}, {at: 10, position: [900, 9, 0]}]}}
    emitters: {a: {preset: leaf_carpet, burst: 500}})");
  lab.Run(1);
  const auto start = PlacesOf(lab);
  lab.Run(599);
  for (const auto& [id, place] : PlacesOf(lab)) {
    EXPECT_NEAR(place.x, 900, 10.001);
    EXPECT_NEAR(std::remainder(place.x - start.at(id).x, 20), 0, 0.002);
  }
}

TEST(EmitterPresets, AThousandFoxesWalkAndRunOutOfStep) {
  SKIP_WITHOUT_SHARED();
  Lab lab(kSmallVolume +
          "models: {fox: {file: " + Quote(SharedPath("assets/models/fox/fox.glb").string()) +
          "}}\nemitters: {a: {preset: crowd, model: fox, burst: 1000}}");
  lab.Run(30);
  const v1::Particles foxes = EmitterOf(lab).particles();
  EXPECT_NEAR(std::ranges::count(foxes.clips(), 1), 300, 50);
  std::array<int, 10> in_phase{};
  for (int i = 0; i < 1000; ++i) ++in_phase[static_cast<int>(foxes.clip_times(i) / 0.07) % 10];
  for (const int count : in_phase) EXPECT_NEAR(count, 100, 35);
  EXPECT_NEAR(MeanVelocityOf(lab).z, 0.7 * 1.2 + 0.3 * 4, 0.2);
  EXPECT_THAT(lab.Edit({"emitters.a.clips=[Wolk]"}), FailsWith("did you mean Walk"));
}

}  // namespace
}  // namespace squall
