#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <map>

#include "common/gpu/device.h"
#include "tests/server/sim/wind/windy_world.h"

namespace squall {
namespace {

constexpr std::string_view kFanScene = R"(
motors: {fan: {position: [-6, 8, 0], radius: 2.5, strength: 30}}
timeline: [{at: 5, set: motors.fan.strength, to: 0}]
)";

// Something of everything, in a small volume that follows a turning actor.
constexpr std::string_view kBusyScene = R"(
seed: 3
ambient: {speed: breezy, direction: [1, 0.1, 2]}
volume: {cells: [20, 8, 12], follow: hero}
actors:
  hero:
    loop: true
    keys: [{at: 0, position: [0, 0, 0], rotation: [0, 0, 0]},
           {at: 0.7, position: [6, 1, 2], rotation: [0, 200, 0]}]
motors:
  sword: {preset: weapon, parent: hero, position: [1, 1, 1]}
  devil: {preset: whirlwind, position: [2, 0, 0]}
  roar: {preset: breath, keys: [{at: 0, direction: [1, 0, 0]}, {at: 2, direction: [0, 1, 1]}]}
timeline:
  - {at: 0.2, spawn: motors.bang, to: {preset: blast, position: [0, 2, 0]}}
  - {at: 0.4, remove: motors.bang}
)";

float FastestCell(const WindyWorld& world) {
  float fastest = 0;
  for (const glm::vec4& cell : world.field().cells()) fastest = std::max(fastest, cell.w);
  return fastest;
}

TEST(Wind, AFanBlowsDownwindAlikeAtEveryTickRateAndThenDiesAway) {
  std::vector<float> speeds;
  for (int rate : {30, 60, 120}) {
    WindyWorld world(fmt::format("tick_rate: {}{}", rate, kFanScene));
    world.Step(5 * rate);
    speeds.push_back(glm::length(world.At({-2, 8, 0})));
    EXPECT_NEAR(speeds.back(), 9.75, 1.25) << rate;
    EXPECT_LT(glm::length(world.At({-13, 8, 0})), 0.1) << rate;
    EXPECT_EQ(world.At({-2, 8, -2}), world.At({-2, 8, 2}));
    world.Step(20 * rate);
    EXPECT_TRUE(world.IsStill()) << rate;
  }
  EXPECT_LT(std::ranges::max(speeds) / std::ranges::min(speeds), 1.03);
}

TEST(Wind, AWakeIsAlikeAtEveryTickRate) {
  std::vector<float> speeds;
  for (int rate : {30, 60, 120}) {
    WindyWorld world(fmt::format("tick_rate: {}{}", rate, R"(
motors:
  axe: {preset: weapon, keys: [{at: 0, position: [-12, 3, 0]}, {at: 1, position: [12, 3, 0]}]})"));
    float peak = 0;
    for (int tick = 0; tick < rate; ++tick) {
      world.Step();
      peak = std::max(peak, world.At({0, 3, 0}).x);
    }
    speeds.push_back(peak);
  }
  EXPECT_GT(std::ranges::min(speeds), 8);
  EXPECT_LT(std::ranges::max(speeds) / std::ranges::min(speeds), 1.1);
}

TEST(Wind, TheAmbientWindTakesItsNamedSpeedAlongItsDirection) {
  const WindyWorld world("ambient: {speed: violent, direction: [30, 0, -40], gust: {amount: 0}}");
  EXPECT_EQ(world.At({1, 2, 3}), glm::vec3(15, 0, -20));
}

TEST(Wind, GustsKeepTheirPlaceWhenTheSpeedChangesLate) {
  WindyWorld world("ambient: {speed: 10}");
  world.Step(60'000);
  const glm::vec3 before = world.At({5, 1, 5});
  world.Set({"ambient.speed=20"});
  EXPECT_EQ(world.At({5, 1, 5}), 2.0f * before);
  world.Step(60);
  EXPECT_LT(glm::distance(world.At({25, 1, 5}), 2.0f * before), 1e-3);
}

TEST(Wind, TheVolumeFollowsAQuarterAheadWithItsFloorJustBelow) {
  WindyWorld world(R"(
volume: {follow: hero}
actors: {hero: {position: [100, 20.5, 0], scale: 3}})");
  EXPECT_EQ(world.field().box().origin(), glm::dvec3(84, 20, -8));
  world.Set({"actors.hero.rotation=[0, 90, 0]"});
  world.Step();
  EXPECT_EQ(world.field().box().origin(), glm::dvec3(92, 20, -16));

  world.Set({"volume.locked=true", "actors.hero.position=[0, 0, 0]"});
  world.Step();
  EXPECT_EQ(world.field().box().origin(), glm::dvec3(92, 20, -16));
  world.Set({"volume.cells=[16, 16, 16]"});
  EXPECT_EQ(world.field().box().origin(), glm::dvec3(100, 20, -8));
  world.Set({"volume.locked=false"});
  EXPECT_EQ(world.field().box().origin(), glm::dvec3(-4, -1, -8));
}

TEST(Wind, MovingTheVolumeLeavesTheWindInPlaceAndResizingClearsIt) {
  WindyWorld world(kFanScene);
  world.Step(30);
  const glm::vec3 before = world.At({-4, 8, 0});
  world.Set({"volume.center=[-5, 10, 3]"});
  EXPECT_EQ(world.At({-4, 8, 0}), before);
  world.Set({"volume.cell_size=0.5"});
  EXPECT_TRUE(world.IsStill());
}

TEST(Wind, AJumpMakesNoWakeAndAMoveDoes) {
  WindyWorld world(R"(
volume: {follow: hero}
actors: {hero: {}}
motors: {wake: {preset: runner, parent: hero}})");
  world.Step(5);
  world.Set({"actors.hero.position=[1000, 0, 0]"});
  world.Step(3);
  world.Set({"actors.hero.position=[1001, 0, 0]"}, true);
  world.Step(3);
  EXPECT_TRUE(world.IsStill());
  world.Set({"actors.hero.position=[1001.1, 0, 0]"});
  world.Step();
  EXPECT_GT(world.At({1001.5, 1, 0}).x, 0);
}

TEST(Wind, AWakeAveragesItsSpeedOverAThirtiethOfASecond) {
  WindyWorld world(R"(
tick_rate: 120
volume: {diffusion: 0, decay: 0}
motors: {wake: {kind: wake, radius: 1000, strength: 3, position: [-500, 8.5, 0.5]}})");
  world.Set({"motors.wake.position.x=-499.9"});  // 12 m/s for one tick.
  for (int tick = 1; tick <= 6; ++tick) {
    world.Step();
    EXPECT_NEAR(world.At({0.5, 8.5, 0.5}).x, std::min(tick, 4) * 3 * (12.0 / 4) / 120, 1e-3);
  }
}

TEST(Wind, IsTheSameFarFromTheOriginAndLateInTheWeek) {
  WindyWorld near("motors: {fan: {preset: fan, position: [0.25, 8, 0]}}");
  WindyWorld far(R"(
start_time: 604800
volume: {center: [100000, 8, 0]}
motors: {fan: {preset: fan, position: [100000.25, 8, 0]}})");
  near.Step(30);
  far.Step(30);
  ASSERT_FALSE(near.IsStill());
  EXPECT_TRUE(std::ranges::equal(near.field().cells(), far.field().cells()));
}

TEST(Wind, TheOrderOfMakingMotorsDoesNotMatter) {
  constexpr std::string_view kOne = "motors.a={strength: 100000, radius: 3}";
  constexpr std::string_view kOther = "motors.b={strength: -7000, radius: 3}";
  WindyWorld forward("");
  WindyWorld backward("");
  forward.Set({kOne, kOther});
  backward.Set({kOther});
  backward.Set({kOne});
  forward.Step(5);
  backward.Step(5);
  EXPECT_EQ(forward->hash(), backward->hash());
}

TEST(Wind, AMirroredParentMirrorsItsMotor) {
  WindyWorld world(R"(
actors: {rig: {scale: [-1, 1, 1], position: [0, 8, 0]}}
motors: {fan: {preset: fan, parent: rig}})");
  world.Step(30);
  EXPECT_LT(world.At({-3, 8, 0}).x, -3);
}

// For each field, by its message and name: an edit that must show in the wind at the next tick.
const std::map<std::string, std::string_view> kLiveEdits = {
    {"Ambient.uniform", "ambient.uniform=true"},
    {"Motor.muted", "motors.m.muted=true"},
    {"Ambient.guide", "ambient.guide.from=rig"},
    {"Volume.pressure", "volume.pressure=true"},
    {"Ambient.speed", "ambient.speed=3"},
    {"Ambient.direction", "ambient.direction=[0, 0, 1]"},
    {"Ambient.gust", "ambient.gust={amount: 0}"},
    {"Gust.amount", "ambient.gust.amount=0.9"},
    {"Gust.size", "ambient.gust.size=3"},
    {"Volume.cells", "volume.cells=[8, 8, 8]"},
    {"Volume.cell_size", "volume.cell_size=2"},
    {"Volume.center", "volume.center=[9, 0, 0]"},
    {"Volume.follow", "volume.follow=rig"},
    {"Volume.diffusion", "volume.diffusion=4"},
    {"Volume.diffusion_iterations", "volume.diffusion_iterations=1"},
    {"Volume.decay", "volume.decay=3"},
    {"Motor.preset", "motors.m.preset=whirlwind"},
    {"Motor.kind", "motors.m.kind=omni"},
    {"Motor.shape", "motors.m.shape=cone"},
    {"Motor.strength", "motors.m.strength=1"},
    {"Motor.radius", "motors.m.radius=3"},
    {"Motor.end_radius", "motors.m.end_radius=0.5"},
    {"Motor.length", "motors.m.length=1"},
    {"Motor.projected", "motors.m.projected=false"},
    {"Motor.position", "motors.m.position=[0, 1, 0]"},
    {"Motor.direction", "motors.m.direction=[0, 1, 0]"},
    {"Motor.rotation", "motors.m.rotation=[0, 40, 0]"},
    {"Motor.scale", "motors.m.scale=2"},
    {"Motor.parent", "motors.m.parent=rig"},
    {"Motor.keys", "motors.m.keys=[{at: 0, strength: -5}]"},
    {"Motor.loop", "motors.keyed.loop=true"},
};

glm::vec3 WindAfter(std::initializer_list<std::string_view> edit) {
  WindyWorld world(R"(
ambient: {speed: 2}
volume: {cells: [16, 16, 16], center: [0, 0, 0]}
actors: {rig: {position: [0, 2, 9]}}
motors:
  m: {preset: fan}
  keyed: {position: [2, 1, 0], keys: [{at: 0, strength: 0}, {at: 0.07, strength: 9}]})");
  world.Step(10);
  if (edit.size() > 0) world.Set(edit);
  world.Step();
  return world.At({2, 1.2, 0.7});
}

TEST(Wind, EveryFieldActsOnTheTickThatItIsGiven) {
  const glm::vec3 unedited = WindAfter({});
  for (const auto* message : {v1::Ambient::descriptor(), v1::Gust::descriptor(),
                              v1::Volume::descriptor(), v1::Motor::descriptor()}) {
    for (int i = 0; i < message->field_count(); ++i) {
      const std::string field = message->name() + "." + message->field(i)->name();
      if (field == "Volume.locked") continue;  // It stops the next edit from acting: see below.
      // These take more than this scene, and have tests of their own.
      if (field == "Motor.solo" || field == "Motor.reach" || field == "Ambient.ease") continue;
      ASSERT_TRUE(kLiveEdits.contains(field)) << "add an edit for " << field;
      EXPECT_NE(WindAfter({kLiveEdits.at(field)}), unedited) << field;
    }
  }
  EXPECT_EQ(WindAfter({"volume.locked=true", "volume.center=[9, 0, 0]"}), unedited);
}

TEST(Wind, EveryMotorPresetMakesAModerateWind) {
  ASSERT_FALSE(BuiltinLibrary().presets().motors().empty());
  for (const auto& [name, preset] : BuiltinLibrary().presets().motors()) {
    WindyWorld world(fmt::format("motors: {{m: {{parent: rig, preset: {}}}}}{}", name, R"(
actors: {rig: {keys: [{at: 0, position: [0, 5, 0]}, {at: 1, position: [0, 5, 5]}]}})"));
    world.Step(60);
    EXPECT_GT(FastestCell(world), 1) << name;
    EXPECT_LT(FastestCell(world), 40) << name;
  }
}

TEST(Wind, PublishesItsBoxSlicesAndMotors) {
  WindyWorld world("motors: {roar: {preset: breath, position: [0, 8, 0], direction: [0, 0, -2]}}");
  world.Step(10);
  v1::Subscription subscription;
  subscription.add_slices()->set_position(8);
  const v1::Frame frame = world->Publish(subscription);
  EXPECT_EQ(ToVector(frame.volume().origin()), glm::dvec3(-16, 0, -16));
  EXPECT_EQ(frame.slices(0).wind(3 * (11 * 32 + 16) + 2), world.At({0.5, 8.5, -4.5}).z);
  const v1::MotorState& motor = frame.motors(0);
  EXPECT_EQ(ToTransform(motor.placement()).Apply({0, 0, 1}), glm::dvec3(0, 8, -1));
  EXPECT_EQ(motor.start_radius(), 0);
  EXPECT_EQ(motor.end_radius(), 3.5);
}

TEST(Wind, AddsNothingToTheHashOfASceneWithoutIt) {
  WindyWorld world("");
  world.Step(3);
  EXPECT_EQ(world->hash(), 0u);
}

// The saved state of the busy scene, with its wind changed by `damage`.
template <typename Damage>
absl::Status RestoreDamaged(Damage damage) {
  WindyWorld world(kBusyScene);
  world.Step(5);
  v1::WorldState state = world->Save();
  for (v1::SystemState& system : *state.mutable_systems()) {
    v1::WindState wind;
    if (system.name() != "wind" || !wind.ParseFromString(system.data())) continue;
    damage(wind);
    system.set_data(wind.SerializeAsString());
  }
  return world.Restore(state);
}

TEST(Wind, RefusesDamagedState) {
  using State = v1::WindState;
  EXPECT_THAT(RestoreDamaged([](State& s) { s.set_version(2); }), FailsWith("newer Squall"));
  EXPECT_THAT(RestoreDamaged([](State& s) { s.add_motors(); }), FailsWith("4 entities"));
  EXPECT_THAT(RestoreDamaged([](State& s) { s.mutable_gust_offset()->set_x(NAN); }),
              FailsWith("out of range"));
  EXPECT_THAT(RestoreDamaged([](State& s) { s.mutable_first_cell()->set_y(1e12); }),
              FailsWith("out of range"));
  EXPECT_THAT(RestoreDamaged([](State& s) { s.mutable_volume()->add_runs(1); }),
              FailsWith("does not fit"));
}

class WindOnEveryBackend : public testing::TestWithParam<std::string> {};

TEST_P(WindOnEveryBackend, CarriesOnFromSavedStateWithTheSameHashes) {
  WindyWorld straight(kBusyScene);
  straight.Step(30);
  WindyWorld restored("", OpenNamedBackend(GetParam()));
  ASSERT_OK(restored.Restore(straight->Save()));
  for (int tick = 0; tick < 300; ++tick) {
    ASSERT_EQ(restored->hash(), straight->hash()) << tick;
    straight.Step();
    restored.Step();
  }
  EXPECT_EQ(restored.At({3, 2, 1}), straight.At({3, 2, 1}));
  EXPECT_EQ(gpu::ValidationMessageCount(), 0u);
}

INSTANTIATE_FOR_EVERY_BACKEND(WindOnEveryBackend);

}  // namespace
}  // namespace squall
