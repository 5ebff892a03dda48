#include "server/sim/world.h"

#include "common/scene/transform.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

TEST(World, AProbeFeelsTheWindLessItsOwnVelocity) {
  Lab lab(R"(
    ambient: {speed: 10, gust: {amount: 0}}
    actors:
      cart: {keys: [{at: 0, position: [0, 0, 0]}, {at: 10, position: [40, 0, 0]}]}
      arm: {parent: cart, keys: [{at: 0, rotation: [0, 0, 0]}, {at: 4, rotation: [0, 360, 0]}]}
    probes: {hub: {parent: arm}, tip: {parent: arm, position: [2, 0, 0]}})");
  lab.Run(60);
  const v1::Frame frame = lab.Frame();
  EXPECT_NEAR(frame.probes(0).wind().x(), 6, 1e-6);
  // A quarter turn on, the tip is at -Z, and sweeps toward -X at 2 m times pi/2 a second.
  EXPECT_EQ(ToVector(frame.probes(1).position()), glm::dvec3(4, 0, -2));
  EXPECT_NEAR(frame.probes(1).wind().x(), 6 + 3.1416, 0.01);
}

TEST(World, AJumpGivesNoVelocityToAnythingThatRidesAlong) {
  const std::string scene = R"(
    actors: {cart: {}, arm: {parent: cart}}
    motors: {wake: {kind: wake, parent: arm, position: [0, 4, 0]}}
    models: {fern: {builtin: fern}}
    instances: {fern: {model: fern, parent: arm}}
    probes: {ear: {parent: arm, position: [0, 4, 0]}})";
  const auto felt_after = [&](const std::string& assignment, bool teleport) {
    Lab lab(scene);
    lab.Run(2);
    Must(lab.Edit({assignment}, teleport));
    lab.Run(1);
    const v1::Frame frame = lab.Frame();
    return LengthOf(ToVector(frame.probes(0).wind())) +
           LengthOf(ToVector(frame.instances(0).sway()));
  };
  EXPECT_EQ(felt_after("actors.cart.position.x=1000", false), 0);
  EXPECT_EQ(felt_after("actors.cart.position.x=0.1", true), 0);
  EXPECT_GT(felt_after("actors.cart.position.x=0.1", false), 4);
}

TEST(World, AnEditShowsAtOnceWhilePaused) {
  Lab lab(
      "actors: {a: {}}\nprobes: {p: {parent: a}}\ncameras: {c: {parent: a, position: [0, 1, 0]}}");
  Must(lab.Edit({"actors.a.position=[5, 0, 0]"}));
  EXPECT_EQ(lab.Frame().probes(0).position().x(), 5);
  EXPECT_EQ(ToVector(lab.Frame().cameras(0).position()), glm::dvec3(5, 1, 0));
}

TEST(World, ARefusedEditChangesNothing) {
  const std::string scene =
      "ambient: {speed: 6}\nmodels: {m: {builtin: fern}}\ninstances: {i: {model: m}}";
  Lab lab(scene);
  EXPECT_THAT(lab.Edit({"ambient.speed=20", "volume.decay=-1"}), FailsWith("volume.decay"));
  EXPECT_THAT(lab.world().Apply(EditOf({"ambient.speed=20", "models.m.asset=none"})),
              FailsWith("models.m"));
  EXPECT_THAT(lab.Edit({"seed=3"}), FailsWith("fixed once a session has started"));
  EXPECT_EQ(lab.Run(20), Lab(scene).Run(20));
}

TEST(World, OnlyWhatActsCountsInTheHash) {
  const std::string scene = "ambient: {speed: 6}\nmotors: {m: {position: [0, 4, 0]}}\n";
  EXPECT_EQ(Lab(scene).Run(10),
            Lab(scene + "probes: {p: {}}\ncameras: {c: {}}\nmodels: {m: {builtin: fern}}").Run(10));
  EXPECT_NE(Lab(scene).Run(10), Lab(scene + "seed: 1").Run(10));
}

TEST(World, TheOrderOfMakingThingsDoesNotMatter) {
  std::vector<std::string> additions = {
      "actors.a={position: [1, 0, 0]}", "actors.b={}",
      "instances.i={model: m}",         "instances.j={model: m, position: [2, 0, 0]}",
      "motors.m={kind: omni}",          "motors.n={}"};
  const auto run = [&] {
    Lab lab("ambient: {speed: 6}\nmodels: {m: {builtin: fern}}");
    lab.Run(3);
    for (const std::string& addition : additions) Must(lab.Edit({addition}));
    return lab.Run(10);
  };
  const uint64_t forward = run();
  std::reverse(additions.begin(), additions.end());
  EXPECT_EQ(run(), forward);
}

TEST(World, RefusesASavedStateThatDoesNotFit) {
  Lab lab("actors: {a: {}}");
  v1::WorldState state = lab.world().Save();
  (*state.mutable_authored()->mutable_actors())["b"];
  EXPECT_THAT(World::Restore(state, lab.scene().library, lab.host()),
              FailsWith("has 1 entities, and its scene 2"));
  state = lab.world().Save();
  state.mutable_authored()->mutable_volume()->set_cell_size(0);
  EXPECT_THAT(World::Restore(state, lab.scene().library, lab.host()),
              FailsWith("volume.cell_size"));
  state = lab.world().Save();
  state.add_systems()->set_name("rain");
  EXPECT_THAT(World::Restore(state, lab.scene().library, lab.host()),
              FailsWith("rain, that needs a newer Squall"));
}

TEST(Prepare, GivingAModelOneSourceTakesAwayTheOther) {
  Lab lab("models: {m: {builtin: fern}}");
  const auto model = [&] { return lab.world().scene().authored().models().at("m"); };
  const std::string fern = model().asset();
  const TempFolder folder;
  const auto file = folder.Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  Must(lab.Edit({"models.m.file=" + file.string()}));
  EXPECT_FALSE(model().has_builtin());
  EXPECT_NE(model().asset(), fern);
  Must(lab.Edit({"models.m.builtin=fern"}));
  EXPECT_FALSE(model().has_file());
  EXPECT_EQ(model().asset(), fern);
}

}  // namespace
}  // namespace squall
