#include "common/disintegration/surface_points.h"
#include "common/frame/blend.h"
#include "common/frame/codec.h"
#include "common/scene/schema.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

// A figure 2 m tall, and an emitter whose particles stay where they are born.
std::string CrumbleScene(std::string_view disintegrations, std::string_view more = "",
                         std::string_view actor = "") {
  return fmt::format(R"(
volume: {{cells: [8, 8, 8], center: [0, 4, 0]}}
models: {{figure: {{builtin: figure, height: 2}}}}
actors: {{hero: {{model: figure, {}}}, bare: {{}}}}
instances: {{flesh: {{model: figure}}, bone: {{model: figure}}}}
emitters: {{grit: {{rate: 0, drag: 0, inherit: 1, lifetime: 0}}}}
disintegrations: {{{}}}
{})",
                     actor, disintegrations, more);
}

constexpr std::string_view kSweptToGrit =
    "d: {actor: hero, mode: surface, emitter: grit, points: 2000, pattern: sweep, roughness: 0, "
    "duration: 1}";

float ReferenceIn(const Lab& lab, int index = 0) {
  return lab.Frame().disintegrations(index).reference();
}

std::vector<glm::dvec3> GritIn(const Lab& lab) {
  const v1::Particles listed = lab.Frame().emitters(0).particles();
  std::vector<glm::dvec3> places;
  for (int i = 0; i < listed.ids_size(); ++i) {
    if (listed.ids(i) == 0) continue;
    places.push_back(ToVector(listed.origin()) + glm::dvec3(listed.positions(3 * i),
                                                            listed.positions(3 * i + 1),
                                                            listed.positions(3 * i + 2)));
  }
  return places;
}

TEST(Disintegration, RunsForItsDurationAtAnyTickRateAndUptime) {
  for (const int rate : {30, 60, 120}) {
    for (const int uptime : {0, 7 * 86400}) {
      Lab lab(CrumbleScene(fmt::format("d: {{actor: hero, start: {}, duration: 2}}", uptime + 1),
                           fmt::format("tick_rate: {}\nstart_time: {}", rate, uptime)));
      for (const float expected : {0.0F, 0.5F, 1.0F, 1.0F}) {
        lab.Run(rate);
        EXPECT_FLOAT_EQ(ReferenceIn(lab), expected) << rate << " Hz from " << uptime;
      }
    }
  }
}

TEST(Disintegration, ANewDurationChangesItsPaceAndNotItsPlace) {
  Lab lab(CrumbleScene("d: {actor: hero, duration: 2}"));
  lab.Run(60);
  ASSERT_OK(lab.Edit({"disintegrations.d.duration=10"}));
  EXPECT_FLOAT_EQ(ReferenceIn(lab), 0.5F);
  lab.Run(60);
  EXPECT_FLOAT_EQ(ReferenceIn(lab), 0.6F);
  ASSERT_OK(lab.Edit({"disintegrations.d.take=1"}));
  EXPECT_EQ(ReferenceIn(lab), 0);
}

TEST(Disintegration, LoopsAfterItsRestAndRunsBackwardInReverse) {
  Lab lab(CrumbleScene("d: {actor: hero, mode: reverse, duration: 1, loop: true, rest: 0.5}"));
  EXPECT_EQ(ReferenceIn(lab), 1);
  lab.Run(89);
  EXPECT_EQ(ReferenceIn(lab), 0);
  lab.Run(16);
  EXPECT_FLOAT_EQ(ReferenceIn(lab), 0.75F);
}

TEST(Disintegration, FollowsItsKeysUnlessItIsHeld) {
  Lab lab(CrumbleScene(R"(d: {actor: hero, loop: true, keys: [{at: 1, reference: 0.8, ease: smooth},
    {at: 0, reference: 0}, {at: 2, reference: 0, ease: step}, {at: 3, reference: 1}]})"));
  for (const auto& [ticks, expected] :
       {std::pair(30, 0.4F), {45, 0.675F}, {90, 0.0F}, {30, 0.2F}}) {
    lab.Run(ticks);
    EXPECT_NEAR(ReferenceIn(lab), expected, 1e-6);
  }
  ASSERT_OK(lab.Edit({"disintegrations.d.reference=0.125"}));
  EXPECT_EQ(ReferenceIn(lab), 0.125F);
}

TEST(Disintegration, WaitsForTheTimelineOrForAGust) {
  Lab lab(CrumbleScene(
      "a: {actor: hero, playing: false, duration: 1}, b: {instance: bone, trigger: 5, duration: 1}",
      R"(ambient: {speed: 4, gust: {amount: 0}}
timeline:
  - {at: 0.5, set: disintegrations.a.playing, to: true}
  - {at: 0.75, set: ambient.speed, to: 6}
  - {at: 0.8, set: ambient.speed, to: 0})"));
  lab.Run(60);
  EXPECT_FLOAT_EQ(ReferenceIn(lab, 0), 0.5F);
  EXPECT_FLOAT_EQ(ReferenceIn(lab, 1), 0.25F);
}

TEST(Disintegration, ACoveredLayerReleasesNoPoints) {
  Lab lab(R"(volume: {cells: [8, 8, 8]}
models: {m: {builtin: axe}}
instances: {inner: {model: m}, outer: {model: m}}
emitters: {grit: {rate: 0}}
disintegrations:
  a: {instance: inner, inside: b, mode: surface, emitter: grit, points: 100, keys: [{at: 0, reference: 0}, {at: 0.2, reference: 1}]}
  b: {instance: outer, keys: [{at: 0, reference: 0}]})");
  lab.Run(30);
  EXPECT_EQ(ReferenceIn(lab, 0), 1);
  EXPECT_EQ(lab.Frame().disintegrations(0).released(), 0);
}

TEST(Disintegration, ALayerIsCoveredAndWaitsUntilTheOneAroundItOpens) {
  Lab lab(CrumbleScene(R"(a: {instance: bone, inside: b, after: 0.5, duration: 1},
    b: {instance: flesh, inside: c, after: 0.5, duration: 1}, c: {actor: hero, duration: 1})"));
  const auto covered = [&] {
    const v1::Frame frame = lab.Frame();
    return std::pair(frame.disintegrations(0).covered(), frame.disintegrations(1).covered());
  };
  EXPECT_EQ(covered(), std::pair(true, true));
  lab.Run(30);
  EXPECT_EQ(covered(), std::pair(true, false));
  EXPECT_EQ(ReferenceIn(lab, 1), 0);
  lab.Run(45);
  EXPECT_EQ(covered(), std::pair(false, false));
  EXPECT_FLOAT_EQ(ReferenceIn(lab, 1), 0.75F);
  EXPECT_FLOAT_EQ(ReferenceIn(lab, 0), 0.25F);
}

TEST(Disintegration, ReleasesEachPointOnceAsTheSweepPassesIt) {
  Lab lab(CrumbleScene(kSweptToGrit));
  lab.Run(15);
  const v1::EmitterState early = lab.Frame().emitters(0);
  EXPECT_NEAR(early.max().y(), 2, 0.02);
  EXPECT_NEAR(early.min().y(), 1.5, 0.02);
  lab.Run(60);
  EXPECT_EQ(lab.Frame().emitters(0).born(), 2000);
  EXPECT_EQ(lab.Frame().disintegrations(0).released(), 2000);
  EXPECT_NEAR(lab.Frame().emitters(0).min().y(), 0, 0.02);
}

TEST(Disintegration, PointsLeaveAlongTheNormalAndEarlyIfTold) {
  Lab lab(CrumbleScene(kSweptToGrit));
  ASSERT_OK(lab.Edit({"disintegrations.d.normal_speed=3", "disintegrations.d.early=0.2"}));
  lab.Run(2);
  // The cap of the head faces up more than a hemisphere does, whose mean normal is half up.
  EXPECT_THAT(lab.Frame().emitters(0).mean_velocity().y(),
              testing::AllOf(testing::Gt(1.5), testing::Le(3)));
  lab.Run(48);
  EXPECT_EQ(lab.Frame().disintegrations(0).released(), 2000);
}

TEST(Disintegration, PointsAreSpreadByAreaAndFollowATexture) {
  // Two triangles, of which the one at x > 0 has three times the area.
  auto asset = std::make_shared<v1::ModelAsset>();
  v1::ModelPart& part = *asset->add_parts();
  SetAttribute(part, "POSITION",
               std::vector<glm::vec3>{{-1, 0, 0}, {0, 0, 0}, {0, 1, 0}, {3, 0, 0}});
  SetAttribute(part, "NORMAL", std::vector<glm::vec3>(4, {0, 0, 1}));
  SetAttribute(part, "TEXCOORD_0",
               std::vector<glm::vec2>{{0.75, 0}, {0.5, 0}, {0.5, 0}, {0.25, 0}});
  for (const uint32_t index : {0, 1, 2, 1, 3, 2}) part.add_indices(index);
  v1::HeightMap black_then_white;
  black_then_white.set_columns(2);
  black_then_white.set_rows(1);
  black_then_white.set_samples(std::string("\0\0\xff\xff", 4));
  v1::Disintegration settings;
  settings.set_pattern(v1::Disintegration::TEXTURE);
  settings.set_tiling(1);
  const RiggedModel model = RigModel(std::make_shared<Rig>(asset, v1::BakeAsset()), {});
  const SurfacePoints points(model, PatternOf(settings, model, 1), &black_then_white, 4000);

  const BentBody still{.bend = {.trunk_bend = 1, .leaf_bend = 1}};
  PosedSurface surface(points, still);
  const auto darker = points.Between(0, CutAt(0.5F));
  EXPECT_NEAR(static_cast<double>(darker.size()), 3000, 2);
  glm::vec3 middle(0);
  for (const SurfacePoint& point : darker) middle += surface.At(point).position / 3000.0F;
  EXPECT_LT(glm::distance(middle, glm::vec3(1, 1 / 3.0, 0)), 0.04);
}

TEST(Disintegration, PointsLeaveFromWhereTheWindHasBentThem) {
  const auto top_in = [](int speed) {
    Lab lab(fmt::format(R"(
ambient: {{speed: {}, gust: {{amount: 0}}}}
volume: {{cells: [4, 4, 4]}}
models: {{m: {{builtin: flower, height: 1, sway: {{amount: 0.6, turbulence: 0, damping: 1}}}}}}
instances: {{i: {{model: m}}}}
emitters: {{grit: {{rate: 0, drag: 0}}}}
disintegrations: {{d: {{instance: i, mode: surface, emitter: grit, points: 2000, pattern: sweep,
                       roughness: 0, start: 2, duration: 1}}}})",
                        speed));
    lab.Run(123);
    const v1::Frame frame = lab.Frame();
    return std::pair((frame.emitters(0).min().x() + frame.emitters(0).max().x()) / 2,
                     frame.instances(0).sway().x());
  };
  const auto [bent, sway] = top_in(20);
  EXPECT_GT(sway, 0.2);
  EXPECT_NEAR(bent - top_in(0).first, sway, 0.3 * sway);
}

TEST(Disintegration, IsTheSameFarFromTheOriginAndAfterATeleport) {
  Lab home(CrumbleScene(kSweptToGrit, "", "clip: walk"));
  Lab far(CrumbleScene(kSweptToGrit, "", "clip: walk, position: [99000, 0, 0]"));
  home.Run(1);
  ASSERT_OK(far.Edit({"emitters.grit.position=[100000, 0, 0]"}));
  far.Run(1);
  const size_t first = GritIn(far).size();
  ASSERT_OK(far.Edit({"actors.hero.position=[100000, 0, 0]"}));
  home.Run(40);
  far.Run(40);
  const std::vector<glm::dvec3> here = GritIn(home), there = GritIn(far);
  ASSERT_EQ(here.size(), there.size());
  ASSERT_GT(here.size(), first + 1000);
  for (size_t i = first; i < here.size(); ++i)
    ASSERT_LT(glm::distance(here[i], there[i] - glm::dvec3(1e5, 0, 0)), 1e-4) << i;
}

TEST(Disintegration, TwoWithEqualSettingsDifferAndEachRepeats) {
  const auto grit_of = [](std::string_view name) {
    Lab lab(CrumbleScene(
        fmt::format("{}: {{actor: hero, mode: surface, emitter: grit, points: 200}}", name)));
    lab.Run(60);
    return GritIn(lab);
  };
  EXPECT_EQ(grit_of("a"), grit_of("a"));
  EXPECT_NE(grit_of("a"), grit_of("b"));
}

TEST(Disintegration, TheOrderOfCreationDoesNotMatter) {
  const auto hash_of = [](std::string_view first, std::string_view second) {
    Lab lab(CrumbleScene(""));
    for (const std::string_view name : {first, second}) {
      Must(lab.Edit({fmt::format(
          "disintegrations.{0}={{instance: {0}, mode: surface, emitter: grit, points: 500}}",
          name)}));
    }
    return lab.Run(40);
  };
  EXPECT_EQ(hash_of("bone", "flesh"), hash_of("flesh", "bone"));
}

TEST(Disintegration, AFlatModelAndAPointOnItStayFinite) {
  Lab lab(CrumbleScene(
      "d: {instance: bone, mode: surface, emitter: grit, points: 300, pattern: point, duration: "
      "0.1, normal_speed: 1}"));
  ASSERT_OK(lab.Edit({"instances.bone.scale=[1, 0.00001, 1]"}));
  lab.Run(10);
  EXPECT_EQ(lab.Frame().emitters(0).count(), 300);
  EXPECT_EQ(lab.Frame().emitters(0).overflowed(), 0);
}

constexpr std::string_view kEveryMode = R"(
  a: {actor: hero, mode: surface, emitter: grit, points: 1000, duration: 2, normal_speed: 1},
  b: {instance: flesh, inside: a, after: 0.1, duration: 1, loop: true, rest: 0.4},
  c: {instance: bone, mode: reverse, trigger: 3})";

TEST(Disintegration, CarriesOnFromASavedState) {
  Lab lab(CrumbleScene(kEveryMode, "ambient: {speed: 6}", "clip: run"));
  lab.Run(50);
  ASSERT_OK(lab.Edit({"disintegrations.c=", "disintegrations.a.reference=0.7"}));
  const auto restored = Must(World::Restore(lab.world().Save(), lab.scene().library, lab.host()));
  for (int tick = 0; tick < 300; ++tick) {
    Must(restored->Step());
    ASSERT_EQ(restored->hash(), lab.Run(1)) << tick;
  }
}

TEST(Disintegration, RefusesADamagedState) {
  Lab lab(CrumbleScene(kSweptToGrit));
  v1::WorldState state = lab.world().Save();
  for (v1::SystemState& system : *state.mutable_systems()) {
    // One run, whose progress is 2.
    if (system.name() == "disintegration") system.set_data("\x0a\x09\x09\0\0\0\0\0\0\0\x40", 11);
  }
  EXPECT_THAT(World::Restore(state, lab.scene().library, lab.host()), FailsWith("out of range"));
}

TEST(Disintegration, HasTheSameBitsOnVulkan) {
  const std::string scene = CrumbleScene(kEveryMode, "ambient: {speed: 6}", "clip: run");
  Lab cpu(scene), vulkan(scene, {.backend = Backend::kVulkan});
  EXPECT_EQ(cpu.Run(20), vulkan.Run(20));
  EXPECT_GT(vulkan.Frame().emitters(0).count(), 20);
}

TEST(Disintegration, AddsNothingToTheHashOnceItIsRemoved) {
  Lab without(CrumbleScene("")), with(CrumbleScene("d: {actor: hero}"));
  EXPECT_NE(without.Run(5), with.Run(5));
  ASSERT_OK(with.Edit({"disintegrations.d="}));
  EXPECT_EQ(without.Run(1), with.Run(1));
}

TEST(Disintegration, IsStreamedExactlyAndBlendedBetweenFrames) {
  Lab lab(CrumbleScene("d: {actor: hero, duration: 1}"));
  lab.Run(30);
  const v1::Frame earlier = lab.Frame();
  lab.Run(6);
  const v1::Frame later =
      Must(ExpandFrame(Must(UnpackFrame(PackFrame(RoundFrame(lab.Frame(), 4), {}), {}))));
  EXPECT_EQ(later.disintegrations(0).SerializeAsString(),
            lab.Frame().disintegrations(0).SerializeAsString());
  EXPECT_FLOAT_EQ(BlendFrames(earlier, later, 0.5).disintegrations(0).reference(), 0.55F);
  EXPECT_EQ(lab.world().Publish({}).disintegrations_size(), 0);
}

TEST(Disintegration, RefusesWhatCannotWork) {
  Lab lab(CrumbleScene("d: {actor: hero}, e: {instance: bone, inside: d}"));
  for (const auto& [edit, message] : std::vector<std::pair<std::string, std::string>>{
           {"d.instance=flesh", "both an actor and an instance"},
           {"d.actor=bare", "has no model to crumble"},
           {"d.mode=surface", "an emitter first"},
           {"d.pattern=texture", "a texture first"},
           {"d={actor: hero, pattern: texture, texture: figure}", "not a grey image"},
           {"d.inside=e", "inside itself"},
           {"d.reference=2", "between 0 and 1"},
           {"f={instance: bone}", "it can have only one"},
           {"d=", "disintegrations.e.inside"}})
    EXPECT_THAT(lab.Edit({"disintegrations." + edit}), FailsWith(message)) << edit;
}

}  // namespace
}  // namespace squall
