#include "tests/e2e/scripted_game.h"
#include "tests/e2e/served.h"

namespace squall {
namespace {

constexpr std::string_view kArena = "volume: {cells: [64, 4, 8], center: [0, 2, 0]}";

v1::GameSetup SteppingSetup() {
  v1::GameSetup setup;
  setup.set_name("game");
  setup.set_steps(true);
  return setup;
}

void AddSpawn(v1::GameFrame& frame, const std::string& assignment) {
  const v1::Change change = Must(ParseAssignment(assignment));
  v1::GameSpawn& spawn = *frame.add_spawns();
  spawn.set_path(change.path());
  *spawn.mutable_fields() = change.set().struct_value();
}

TEST(Game, ACrowdAtAnUnevenRateLeavesASteadyWakeAndASessionThatVerifies) {
  const Desk desk;
  desk.Write("arena.yaml", kArena);
  Served server(desk, {"arena.yaml", "--record", "a.squall", "--paused"});
  ScriptedGame game(server.address, SteppingSetup());
  std::vector<double> wake;
  double time = 0;
  while (time < 4) {
    v1::GameFrame frame;
    frame.set_time(1000 + time);
    ScriptedGame::AddCrowd(frame, time == 0);
    v1::GamePose& runner = *frame.add_poses();
    runner.set_actor("runner");
    SetVector(runner.mutable_position(), {-24 + 10 * time, 2, 0});
    if (time == 0)
      AddSpawn(frame, "motors.wake={kind: wake, parent: runner, radius: 2.5, strength: 3}");
    if (time == 0) AddSpawn(frame, "probes.ear={parent: runner, position: [-1, 0, 0]}");
    EXPECT_THAT(Must(game.Play(frame)).refusals(), testing::IsEmpty());
    time += game.NextFrameSeconds();
    if (time < 2) continue;
    v1::GetFrameRequest request;
    request.mutable_subscription()->set_probes(true);
    const v1::Frame seen = Must(server.connection->GetFrame(request)).frame();
    EXPECT_NEAR(seen.actors(50).velocity().x(), 10, 1e-3);
    wake.push_back(seen.probes(0).wind().x() + 10);
  }
  const auto [least, most] = std::minmax_element(wake.begin(), wake.end());
  EXPECT_GT(*least, 1);
  EXPECT_LT(*most / *least, 1.05);
  EXPECT_NEAR(server.Frame().tick(), 4 * 60, 3);
  EXPECT_TRUE(server.Scene().scene().authored().actors().empty());

  game.Crash();
  EXPECT_TRUE(Eventually(
      [&] { return server.Frame().actors().empty() && server.Frame().motors().empty(); }));
  EXPECT_EQ(server.process.Stop(), 0);
  EXPECT_EQ(VerdictOf(desk, "a.squall"), "exact");
}

TEST(Game, SpeaksInItsOwnAxesAndUnits) {
  const Desk desk;
  desk.Write("arena.yaml", "ambient: {speed: 6, direction: [0, 0, 1], gust: {amount: 0}}");
  const Served server(desk, {"arena.yaml", "--no-record"});
  v1::GameSetup unreal = SteppingSetup();
  unreal.set_up("+z");
  unreal.set_forward("+x");
  unreal.set_left_handed(true);
  unreal.set_metres_per_unit(0.01);
  ScriptedGame game(server.address, unreal);
  v1::GameFrame frame;
  frame.add_poses()->set_actor("hero");
  SetVector(frame.mutable_poses(0)->mutable_position(), {100, 200, 300});  // Ahead, right and up.
  frame.mutable_points()->Resize(3, 0);
  Must(game.Play(frame));
  frame.set_time(0.1);
  EXPECT_THAT(Must(game.Play(frame)).winds(),
              testing::ElementsAre(testing::FloatNear(600, 0.1), 0, 0));
  // Facing +Z with +Y up, our right is -X.
  EXPECT_EQ(ToVector(server.Frame().actors(0).placement().position()), glm::dvec3(-2, 3, 1));
}

TEST(Game, ABadSpawnIsReportedAndTheStreamCarriesOn) {
  const Desk desk;
  const Served server(desk, {"scene.yaml", "--no-record"});
  ScriptedGame game(server.address, SteppingSetup());
  v1::GameFrame frame;
  frame.add_poses()->set_actor("hero");
  AddSpawn(frame, "motors.fan={kind: omni}");
  AddSpawn(frame, "effects.e={preset: slamm}");
  Must(game.Play(frame));
  frame.clear_spawns();
  frame.set_time(0.1);
  EXPECT_THAT(Must(game.Play(frame)).refusals(),
              testing::UnorderedElementsAre(testing::HasSubstr("is not this game's"),
                                            testing::HasSubstr("slam")));
  EXPECT_EQ(server.Frame().actors_size(), 1);
  EXPECT_THAT(ScriptedGame(server.address, SteppingSetup()).Play(frame),
              FailsWith("steps the stage already"));
  EXPECT_THAT(game.Play(frame), FailsWith("time"));
}

}  // namespace
}  // namespace squall
