#include "common/base/files.h"
#include "tests/e2e/served.h"

namespace squall {
namespace {

using testing::HasSubstr;

std::string TextOf(const std::filesystem::path& file) { return Must(ReadFile(file, 1 << 24)); }

TEST(Command, RunPrintsWhatScriptsRelyOn) {
  const Desk desk;
  const nlohmann::json run =
      desk.Json({"run", "scene.yaml", "--ticks", "60", "--backend", "cpu", "--set",
                 "motors.fan=", "--set", "ambient={speed: breezy, gust: {amount: 0}}", "--set",
                 "models.m={builtin: fern}", "--set", "instances.\"a.b\"={model: m}"});
  EXPECT_EQ(run["tick"], 60);
  EXPECT_EQ(run["backend"], "cpu");
  EXPECT_EQ(run["probes"]["ear"],
            nlohmann::json::parse(R"({"wind": [6, 0, 0], "speed": 6, "pressure": 0,
    "level": 6, "gustiness": 0, "azimuth": 90, "elevation": 0})"));
  EXPECT_GT(run["instances"]["a.b"]["sway"][0], 0);
  EXPECT_GT(run["systems"]["meshes"]["step_us"], 0);
  EXPECT_EQ(run["systems"]["wind"]["hash"].get<std::string>().size(), 16);
}

TEST(Command, BadUsageExitsTwoAndSaysWhy) {
  const Desk desk;
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"rnu"}, "did you mean run?"},
      {{"run", "scene.yaml"}, "--ticks is required"},
      {{"run", "scene.yaml", "--ticks", "-5"}, "whole number between 0"},
      {{"run", "scene.yaml", "--ticks", "1", "--backend", "metal"}, "auto, vulkan or cpu"},
      {{"run", "scene.yaml", "--ticks", "1", "--set", "motors.fun.radius=1"}, "did you mean fan?"},
      {{"run", "scene.yaml", "--ticks", "1", "--record", "scene.yaml"}, "add --force"},
      {{"run", "none.yaml", "--ticks", "1"}, "no such file"},
      {{"replay", "scene.yaml"}, "not a Squall session"},
      {{"verify", "--junit", "a.squall", "b.squall"}, "a.squall is a session"},
      {{"verify", "a.squall", "--against", ""}, "--against"},
      {{"verify", "."}, "no .squall file"},
      {{"verify", "a.squall", "--shard", "0/2"}, "from 1 to N"},
      {{"render", "scene.yaml", "-o", "a.png", "--size", "big"}, "like 1280x720"},
      {{"render", "scene.yaml", "-o", "a.png", "--camera", "top"}, "no camera top"}};
  for (const auto& [arguments, message] : cases) {
    const Finished finished = desk.Squall(arguments);
    EXPECT_EQ(finished.exit_code, 2) << message;
    EXPECT_THAT(finished.err, HasSubstr(message));
  }
  EXPECT_EQ(TextOf(desk / "scene.yaml"), kServedScene);
  EXPECT_THAT(desk.Json({"check", "none.yaml"}, 2)["error"].get<std::string>(),
              HasSubstr("no such file"));
}

TEST(Command, AnInterruptedRunLeavesNothingBehind) {
  const Desk desk;
  std::filesystem::create_directory(desk / "out");
  ChildProcess run = Must(ChildProcess::Start(
      {Program("squall"), "run", "scene.yaml", "--ticks", "1e9", "--record", "out/a.squall"},
      desk.Options()));
  ASSERT_TRUE(Eventually(
      [&] { return std::distance(std::filesystem::directory_iterator(desk / "out"), {}) == 3; }));
  EXPECT_EQ(run.Stop(), 130);
  EXPECT_TRUE(std::filesystem::is_empty(desk / "out"));
}

TEST(Command, AFailedExpectationExitsOneEverywhere) {
  const Desk desk;
  desk.Write("gale.yaml",
             std::string(kServedScene) + "expectations: {gale: {probe: ear, at_least: 20}}");
  EXPECT_EQ(desk.Json({"run", "gale.yaml", "--ticks", "30", "--record", "a.squall"},
                      1)["expectations"]["gale"]["outcome"],
            "failed");
  EXPECT_EQ(desk.Squall({"run", "gale.yaml", "--ticks", "30", "--set", "expectations.gale.from=9"})
                .exit_code,
            1);
  EXPECT_EQ(desk.Squall({"replay", "a.squall"}).exit_code, 1);
  EXPECT_EQ(desk.Squall({"verify", "a.squall"}).exit_code, 1);
  EXPECT_EQ(desk.Squall({"replay", "a.squall", "--set", "ambient.speed=30"}).exit_code, 0);
}

TEST(Command, VerifyShardsAFolderAndReportsToCi) {
  const Desk desk;
  std::filesystem::create_directories(desk / "qa/deep");
  for (const char* file : {"qa/a.squall", "qa/deep/<b> & 'c'.squall", "qa/d.squall"}) {
    desk.Json({"run", "scene.yaml", "--ticks", "30", "--record", file});
  }
  EXPECT_EQ(desk.Json({"verify", "qa", "--shard", "1/2"})["passed"], 2);
  EXPECT_EQ(desk.Json({"verify", "qa", "--shard", "2/2"})["sessions"][0]["file"], "qa/d.squall");
  desk.Write("qa/d.squall", "broken");
  desk.Write("scene.yaml", std::string(kServedScene) + "seed: 4");
  EXPECT_EQ(desk.Squall({"verify", "qa", "--against", ".", "--junit", "a.xml", "--report", "page"})
                .exit_code,
            2);
  const std::string junit = TextOf(desk / "a.xml");
  EXPECT_THAT(junit, HasSubstr(R"(tests="3" failures="2" errors="1")"));
  EXPECT_THAT(junit, HasSubstr("qa/deep/&#60;b&#62; &#38; &#39;c&#39;.squall"));
  const std::string page = TextOf(desk / "page/index.html");
  for (const char* part : {"<polyline", "1-before.png", "changed: seed was 0, and is 4",
                           "squall verify qa/a.squall --against ."}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  EXPECT_NE(TextOf(desk / "page/1-before.png"), TextOf(desk / "page/1-after.png"));
}

TEST(Command, AcceptMakesTodaysSceneTheBaselineAndKeepsTheMarks) {
  const Desk desk;
  desk.Json({"run", "scene.yaml", "--ticks", "60", "--record", "a.squall"});
  desk.Json({"mark", "a.squall", "-m", "too weak", "--at", "0.5s"});
  desk.Json({"trim", "a.squall", "--from", "20", "-o", "b.squall"});
  std::filesystem::copy(desk / "a.squall", desk / "old.squall");
  desk.Write("scene.yaml",
             std::string(kServedScene) + "timeline: [{at: 0.5, set: motors.fan.strength, to: 50}]");
  for (const char* file : {"a.squall", "b.squall"}) {
    EXPECT_EQ(desk.Json({"verify", file, "--against", "scene.yaml"}, 1)["sessions"][0]["tick"], 31);
    desk.Json({"accept", file, "--against", "scene.yaml"});
    EXPECT_EQ(desk.Json({"verify", file, "--against", "scene.yaml"})["sessions"][0]["verdict"],
              "exact");
    EXPECT_THAT(desk.Squall({"info", file}).out, HasSubstr("mark 1: too weak"));
  }
  EXPECT_EQ(desk.Json({"diff", "old.squall", "a.squall"}, 1)["gaps"][0]["unit"], "m/s");
}

TEST(Command, RendersARangeAsNumberedFramesThatMatchSinglePictures) {
  const Desk desk;
  desk.Json({"run", "scene.yaml", "--ticks", "20", "--record", "a.squall", "--set",
             "cameras.c={position: [0, 6, 6]}"});
  const auto render = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(),
                     {"render", "a.squall", "--size", "96x64", "--slice", "y=1"});
    return desk.Json(arguments);
  };
  EXPECT_EQ(render({"--from", "8", "--fps", "10", "-o", "frames/##.png"})["frames"], 3);
  render({"--ticks", "14", "-o", "one.png"});
  EXPECT_TRUE(TextOf(desk / "frames/01.png") == TextOf(desk / "one.png"));
  EXPECT_FALSE(TextOf(desk / "frames/02.png") == TextOf(desk / "one.png"));
}

TEST(Command, EveryExampleSceneRunsAndMeetsItsExpectations) {
  const Desk desk;
  for (const auto& entry : std::filesystem::directory_iterator(ProjectPath("configs/scenes"))) {
    const Finished finished = desk.Squall({"run", entry.path(), "--ticks", "480"});
    EXPECT_EQ(finished.exit_code, 0) << finished.out << finished.err;
  }
}

TEST(SharedScenes, HoweverTheyAreTypedTheyGiveOneHash) {
  SKIP_WITHOUT_SHARED();
  const Desk desk;
  const auto hash = [&](const std::filesystem::path& file) {
    return desk.Json({"run", file, "--ticks", "330"})["hash"];
  };
  const nlohmann::json plain = hash(SharedPath("scenes/fan.yaml"));
  for (const auto& entry : std::filesystem::directory_iterator(SharedPath("scenes/typed"))) {
    EXPECT_EQ(hash(entry.path()), plain) << entry.path();
  }
}

TEST(SharedScenes, EachBadOneIsRefusedWithItsMessage) {
  SKIP_WITHOUT_SHARED();
  const Desk desk;
  for (const auto& entry : std::filesystem::directory_iterator(SharedPath("scenes/refused"))) {
    const std::string text = TextOf(entry.path());
    const size_t start = text.find(": ") + 2;
    const Finished finished = desk.Squall({"check", entry.path()});
    EXPECT_EQ(finished.exit_code, 2) << entry.path();
    EXPECT_THAT(finished.err, HasSubstr(text.substr(start, text.find('\n') - start)));
  }
}

TEST(SharedScenes, EveryBackEndGivesOneHash) {
  SKIP_WITHOUT_SHARED();
  const Desk desk;
  for (const char* scene : {"scenes/fan.yaml", "scenes/axe.yaml", "scenes/grove.yaml"}) {
    desk.Json({"run", SharedPath(scene), "--ticks", "600", "--backend", "cpu", "--threads", "1",
               "--record", "a.squall", "--force"});
    for (const char* how : {"--threads=2", "--kernels=plain", "--backend=vulkan"}) {
      EXPECT_EQ(desk.Json({"verify", "a.squall", how})["sessions"][0]["verdict"], "exact")
          << scene << ' ' << how;
    }
  }
}

}  // namespace
}  // namespace squall
