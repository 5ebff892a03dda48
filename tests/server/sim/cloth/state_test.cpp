// The same bits everywhere, saving, edits, sleep and fading.

#include <rapidcheck.h>

#include "tests/server/compute/every_backend.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall {
namespace {

// Every path of the solver. There are enough alike to share vectors, and one is larger than a
// group.
std::string EveryKindOfCloth() {
  std::string scene = kSmallVolume + R"(
ambient: {speed: 9}
models: {figure: {builtin: figure}}
actors:
  hero: {model: figure, clip: walk, keys: [{at: 0, position: [0, 0, 0]}, {at: 9, position: [0, 0, 12]}]}
  post: {position: [10.5, 0, 0], colliders: [{shape: ellipsoid, size: [1, 2, 1]}, {position: [0, 1, 0], end: [1, 1, 0], end_radius: 0.4}]}
cloths:
  cape: {parent: hero/chest, grid: {size: [0.5, 0.9], nodes: [5, 7]}, position: [-0.25, 0.1, -0.15], max_distance: 0.5}
  mantle: {parent: hero/chest, over: cape, grid: {size: [0.5, 0.4], nodes: [5, 4]}, position: [-0.25, 0.1, -0.18]}
  scarf: {parent: hero, model: figure, parts: scarf, nodes: 30}
  rope: {preset: rope, position: [3, 2, 0], rope: {length: 3, end: [2, 0, 0]}}
  large: {grid: {nodes: [20, 12]}, position: [-5, 3, 0], iterations: 5}
  loose: {grid: {nodes: [4, 4], pin: none}, position: [-9, 1.1, 0]}
)";
  for (int i = 0; i < 19; ++i)
    scene += fmt::format(
        "  flag{}: {{grid: {{nodes: [5, 4], pin: left}}, position: [{}, 1.2, 0.1], density: {}}}\n",
        i, i < 3 ? 9.5 : 20 + 3 * i, 0.1 + 0.02 * i);
  return scene;
}

class ClothBits : public testing::TestWithParam<std::string> {};
INSTANTIATE_FOR_EVERY_BACKEND(ClothBits);

TEST_P(ClothBits, AreThoseOfThePlainKernel) {
  Lab plain(EveryKindOfCloth(),
            {.backend = Backend::kCpu, .threads = 1, .kernels = std::string(kPlainKernels)});
  const auto compute = OpenNamedBackend(GetParam());
  const auto world =
      Must(World::Create(plain.scene().authored, plain.scene().library, {Lab::Assets(), *compute}));
  for (int tick = 0; tick < 40; ++tick) {
    Must(world->Step());
    ASSERT_EQ(world->hash(), plain.Run(1)) << tick;
  }
}

TEST(ClothState, TheLargestAtTheSlowestTickRateHasTheSameBitsOnVulkan) {
  const std::string scene = kSmallVolume +
                            "tick_rate: 10\nambient: {speed: 9}\ncloths: {a: {grid: {nodes: [128, "
                            "128]}, position: [0, 1, 0]}}";
  EXPECT_EQ(Lab(scene, {.backend = Backend::kVulkan}).Run(2), Lab(scene).Run(2));
}

TEST(ClothState, ARestoredWorldGoesOnAsTheFirst) {
  const std::vector<std::vector<std::string>> edits = {
      {"cloths.late={position: [0, 4, 5]}", "cloths.flag3="},
      {"cloths.large.pins=[{position: [1.5, -1, 0]}]"},
      {"actors.hero.clip=idle"},
      {"cloths.rope.position=[3, 3, 3]"},
      {"actors.post.position=[10.4, 0, 0]"},
      {"terrain={hills: true}"},
      {"ambient.speed=3"}};
  Lab lab(EveryKindOfCloth());
  for (const auto& edit : edits) {
    SCOPED_TRACE(edit.front());
    for (const bool steps_first : {false, true}) {
      if (!steps_first) Must(lab.Edit(edit));
      const auto restored =
          Must(World::Restore(lab.world().Save(), lab.scene().library, lab.host()));
      for (int tick = 0; tick < (&edit == &edits.back() ? 300 : 10); ++tick) {
        Must(restored->Step());
        ASSERT_EQ(restored->hash(), lab.Run(1)) << tick << ' ' << steps_first;
      }
    }
  }
}

TEST(ClothState, DamagedSavedStateIsRefusedOrRuns) {
  Lab lab(EveryKindOfCloth());
  lab.Run(5);
  const v1::WorldState sound = lab.world().Save();
  int refused = 0;
  EXPECT_TRUE(rc::check([&](uint32_t place, uint8_t byte) {
    v1::WorldState state = sound;
    std::string& data =
        *std::ranges::find(*state.mutable_systems(), "cloth", &v1::SystemState::name)
             ->mutable_data();
    for (const uint32_t stride : {2654435761U, 40503U})
      data[size_t{place} * stride % data.size()] = static_cast<char>(byte | 0x70);
    const auto world = World::Restore(state, lab.scene().library, lab.host());
    refused += world.ok() ? 0 : 1;
    if (world.ok()) RC_ASSERT((*world)->Step().ok());
  }));
  EXPECT_GT(refused, 0);
}

TEST(ClothState, TwoAlikeDifferAndTheOrderOfTheirMakingDoesNot) {
  const std::string wind = kSmallVolume + "ambient: {speed: 6, gust: {amount: 0}}\n",
                    flag = "={grid: {pin: left}, position: [0, 3, 0]}";
  Lab first(wind), second(wind);
  for (const char* name : {"cloths.a", "cloths.b"}) Must(first.Edit({name + flag}));
  for (const char* name : {"cloths.b", "cloths.a"}) Must(second.Edit({name + flag}));
  EXPECT_EQ(first.Run(90), second.Run(90));
  EXPECT_GT(WidestGap(ShapeOf(first, "a"), ShapeOf(first, "b")), 0.05);
}

TEST(ClothState, IsTheSameAHundredKilometresAwayAndAWeekLater) {
  const auto shape_at = [](const char* place, const char* time) {
    Lab lab(kSmallVolume +
            fmt::format("start_time: {}\nambient: {{speed: 6, gust: {{amount: 0}}}}\ncloths: {{a: "
                        "{{grid: {{pin: left}}, position: {}}}}}",
                        time, place));
    lab.Run(300);
    return ShapeOf(lab);
  };
  EXPECT_LT(WidestGap(shape_at("[0, 5, 0]", "0"), shape_at("[100000, 5, -100000]", "604800")),
            1e-4);
}

TEST(ClothState, KeepsItsShapeThroughATeleport) {
  for (const bool is_flagged : {true, false}) {
    Lab lab(kSmallVolume + "actors: {hero: {position: [0, 3, 0]}}\ncloths: {a: {parent: hero}}");
    lab.Run(120);
    const std::vector<glm::dvec3> before = ShapeOf(lab);
    Must(lab.Edit({"actors.hero.position=[1000, 3, 0]"}, is_flagged));
    for (int tick = 0; tick < 30; ++tick) {
      ASSERT_LT(WidestGap(ShapeOf(lab), before), 1e-3) << tick;
      lab.Run(1);
    }
    EXPECT_EQ(StateOf(lab).placement().position().x(), 1000);
  }
}

TEST(ClothState, NoEditButANewCutMakesAFlyingOneJump) {
  Lab lab(kSmallVolume +
          "ambient: {speed: 6}\ncloths: {a: {grid: {pin: left}, position: [0, 3, 0]}}");
  lab.Run(60);
  for (const char* edit : {"cloths.a.density=1", "cloths.a.position=[5, 3, 0]",
                           "cloths.a.pins=[{edge: bottom, max_distance: 3}]",
                           "cloths.a.grid.pin=corners", "cloths.b={}"}) {
    const std::vector<glm::dvec3> before = ShapeOf(lab);
    Must(lab.Edit({edit}));
    EXPECT_LT(WidestGap(ShapeOf(lab), before), 1e-5) << edit;
    lab.Run(5);
  }
}

TEST(ClothState, SleepsInStillAirUntilWindOrAColliderComes) {
  Lab lab(kSmallVolume +
          "actors: {hero: {position: [0.7, 2.2, -9], colliders: [{radius: 0.3}]}}\ncloths: {a: "
          "{position: [0, 3, 0]}}");
  lab.Run(300);
  ASSERT_TRUE(StateOf(lab).asleep());
  EXPECT_EQ(lab.Run(1), lab.Run(1));
  Must(
      lab.Edit({"actors.hero.keys=[{at: 5, position: [0.7, 2.2, -9]}, {at: 8, position: [0.7, 2.2, "
                "0.2]}]"}));
  lab.Run(190);
  EXPECT_GT(BoxAround(StateOf(lab)).second.z, 0.3);
  Must(lab.Edit({"actors.hero="}));
  lab.Run(2400);
  ASSERT_TRUE(StateOf(lab).asleep());
  EXPECT_LT(BoxAround(StateOf(lab)).second.z, 0.05);
  Must(lab.Edit({"ambient={speed: 2, direction: [0, 0, 1]}"}));
  lab.Run(60);
  EXPECT_GT(BoxAround(StateOf(lab)).second.z, 0.3);
}

TEST(ClothState, FlagsAndRopesAllComeToSleep) {
  Lab lab(kSmallVolume + R"(
cloths:
  a: {preset: cotton, grid: {size: [1.5, 1], nodes: [19, 13], pin: left}, position: [0, 4, 0]}
  b: {preset: canvas, grid: {pin: left}, position: [0, 4, 0]}
  c: {preset: rope, rope: {length: 5, nodes: 33, end: [4, 0, 0]}, position: [0, 4, 0]}
  d: {preset: chain, rope: {length: 3, nodes: 25}, position: [0, 4, 0], rotation: [0, 0, 60]})");
  lab.Run(2400);
  for (const char* name : {"a", "b", "c", "d"}) EXPECT_TRUE(StateOf(lab, name).asleep()) << name;
  EXPECT_NEAR(ShapeOf(lab, "d").back().x, 0, 0.06);
}

TEST(ClothState, WakesWhenWhatItLiesOnIsPutElsewhere) {
  Lab lab(kSmallVolume +
          "actors: {ball: {position: [0.75, 2, -0.5], colliders: [{radius: 0.4}]}}\ncloths: {a: "
          "{grid: {pin: none}, position: [0, 2.5, 0], rotation: [90, 0, 0], friction: 2}}");
  lab.Run(900);
  ASSERT_TRUE(StateOf(lab).asleep());
  ASSERT_GT(BoxAround(StateOf(lab)).second.y, 2.4);
  Must(lab.Edit({"actors.ball.position=[50, 2, 0]"}, true));
  lab.Run(300);
  EXPECT_LT(BoxAround(StateOf(lab)).second.y, 0.5);
}

TEST(ClothState, WhatOnlyChangesItsPictureChangesNoBit) {
  const std::string scene = kSmallVolume + R"(
actors: {hand: {keys: [{at: 0, position: [0, 4, 0], ease: smooth}, {at: 9, position: [30, 4, 0]}]}}
cloths: {a: {preset: rope, parent: hand}, b: {position: [0, 4, 0]}})";
  Lab edited(scene), left(scene);
  ASSERT_EQ(edited.Run(200), left.Run(200));
  ASSERT_TRUE(StateOf(edited, "b").asleep());
  Must(edited.Edit({"cloths.a.rope.width=0.1", "cloths.b.color=[0, 1, 0]", "cloths.b.muted=true"}));
  EXPECT_EQ(edited.Run(2), left.Run(2));
}

TEST(ClothState, FadesByItsSizeToASettledPoseAndComesBack) {
  Lab lab(R"(
ambient: {speed: strong}
volume: {cells: [2, 2, 2], follow: hero}
actors: {hero: {position: [0, 0, 300]}}
cloths:
  a: {grid: {pin: left}, position: [0, 3, 0]}
  large: {grid: {pin: left}, position: [0, 30, 0], scale: 4})");
  lab.Run(300);
  EXPECT_TRUE(StateOf(lab).asleep());
  EXPECT_FALSE(StateOf(lab, "large").asleep());
  EXPECT_LT(MeanOf(ShapeOf(lab)).x, 0.4) << "it hangs, and is not as it was modelled";
  Must(lab.Edit({"actors.hero.position=[0, 0, 20]"}));
  lab.Run(120);
  EXPECT_GT(MeanOf(ShapeOf(lab)).x, 0.6);
}

TEST(ClothState, TheExampleRunsWithEveryPreset) {
  Lab lab(Must(LoadScene(ProjectPath("configs/scenes/cloth.yaml"), Lab::Assets())));
  Must(lab.Edit({"cloths.hair={preset: hair, parent: walker/head, position: [0, 0.05, -0.12]}"}));
  lab.Run(240);
  std::set<std::string> presets;
  for (const auto& [name, cloth] : lab.world().scene().effective().cloths()) {
    presets.insert(cloth.preset());
    EXPECT_LT(StretchOf(*PatternOf(lab, name), ShapeOf(lab, name)).mean, 0.02) << name;
  }
  EXPECT_EQ(presets.size(), lab.scene().library.presets().cloths().size());
}

TEST(ClothState, StaysFiniteWhateverItIsMadeOf) {
  Lab lab(kSmallVolume + "ambient: {speed: 128}\nactors: {ball: {colliders: [{radius: 0.5}]}}");
  EXPECT_TRUE(rc::check([&] {
    std::vector<std::string> edit = {"cloths.a={grid: {nodes: [4, 3]}, position: [0, 0.5, 0]}"};
    for (const Field* field : FieldsOf(*v1::Cloth::descriptor())) {
      if (field->cpp_type() != Field::CPPTYPE_DOUBLE || *rc::gen::element(true, false)) continue;
      edit.push_back(fmt::format("cloths.a.{}={}", field->name(),
                                 *rc::gen::element(ParamOf(*field).min(), ParamOf(*field).max())));
    }
    Must(lab.Edit({"cloths.a={grid: {nodes: [2, 2]}}"}));
    Must(lab.Edit(edit));
    lab.Run(20);
    for (const glm::dvec3& node : ShapeOf(lab)) RC_ASSERT(std::isfinite(LengthOf(node)));
  }));
}

}  // namespace
}  // namespace squall
