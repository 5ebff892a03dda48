#include <rapidcheck.h>

#include "common/scene/access.h"
#include "common/scene/asset_names.h"
#include "common/scene/compare.h"
#include "common/scene/library.h"
#include "common/scene/scene_state.h"
#include "common/scene/yaml/writer.h"
#include "tests/support/edits.h"

namespace squall {
namespace {

SceneState StateOf(std::string_view text) {
  const LoadedScene scene = Must(ParseScene(text));
  return {scene.authored, scene.library};
}

std::string ValueIn(const v1::Scene& scene, std::string_view path) {
  return FormatValue(Must(GetValue(scene, path)));
}

void PlayTick(SceneState& state, uint64_t tick) {
  state.PlayTimeline(tick, [](const v1::Scene&, const SceneChanges&) { return absl::OkStatus(); });
}

TEST(Edit, TouchesOnlyWhatItNames) {
  SceneState state = StateOf("motors: {a: {radius: 2}, b: {}}");
  const SceneChanges changes =
      Must(state.Apply(EditOf({"motors.a.direction.y=2", "motors.a.radius=", "probes.p={}"})));
  EXPECT_THAT(changes.Names(v1::Scene::kMotorsFieldNumber), testing::ElementsAre("a"));
  EXPECT_FALSE(changes.Touches(v1::Scene::kAmbientFieldNumber));
  EXPECT_EQ(ValueIn(state.authored(), ""),
            "{motors: {a: {direction: [1, 2, 0]}, b: {}}, probes: {p: {}}}");
  EXPECT_EQ(ValueIn(state.effective(), "motors.a.radius"), "1");
}

TEST(Edit, ChangesAListByElement) {
  SceneState state = StateOf("actors: {a: {keys: [{at: 0}, {at: 1}]}}");
  Must(state.Apply(
      EditOf({"actors.a.keys[2]={at: 2}", "actors.a.keys[0]=", "actors.a.keys[1].scale.y=3"})));
  EXPECT_EQ(ValueIn(state.authored(), "actors.a.keys"), "[{at: 1}, {at: 2, scale: [1, 3, 1]}]");
  EXPECT_EQ(ValueIn(state.effective(), "actors.a.keys[0].ease"), "linear");
  EXPECT_THAT(state.Apply(EditOf({"actors.a.keys[5]={at: 2}"})), FailsWith("keys has 2 elements"));
}

TEST(Edit, ChangesListsOfPointsAndOfNames) {
  SceneState state = StateOf("actors: {a: {joints: [hip]}}\nmodels: {m: {builtin: fern}}");
  Must(state.Apply(EditOf({"models.m.bake.root_points=[[1, 2, 3]]",
                           "models.m.bake.root_points[1]=[4, 5, 6]", "actors.a.joints[1]=knee"})));
  EXPECT_EQ(ValueIn(state.effective(), "models.m.bake.root_points"), "[[1, 2, 3], [4, 5, 6]]");
  EXPECT_EQ(ValueIn(state.effective(), "actors.a.joints"), "[hip, knee]");
  EXPECT_THAT(WriteSceneYaml(state.authored()), testing::HasSubstr("[4, 5, 6]"));
  EXPECT_THAT(ParsePath("models.m.bake.root_points[0].x"), FailsWith("single value"));
}

TEST(Edit, KeepsReferencesWhole) {
  SceneState state = StateOf(
      "actors: {a: {}}\nprobes: {p: {parent: a}}\nmotors: {m: {}}\ntimeline: [{at: 1, remove: "
      "motors.m}]");
  EXPECT_THAT(state.Apply(EditOf({"actors.a="})), FailsWith("probes.p.parent names actors.a"));
  EXPECT_THAT(state.Apply(EditOf({"motors="})), FailsWith("timeline[0] cannot happen"));
  EXPECT_THAT(state.Apply(EditOf({"motors.n.radius=1"})), FailsWith("there is no motors.n"));
  EXPECT_THAT(state.Apply(EditOf({"presets=[here]"})), FailsWith("read when the scene loads"));
  EXPECT_OK(state.Apply(EditOf({"actors.a=", "probes.p.parent=", "motors=", "timeline[0]="})));
  EXPECT_EQ(ValueIn(state.authored(), ""), "{probes: {p: {}}}");
}

TEST(Edit, HoldsUntilThePathsNextTimelineEntry) {
  SceneState state = StateOf(
      "timeline: [{at: 0.2, set: ambient.speed, to: 9}, {at: 0.1, set: ambient.speed, to: calm},\n"
      "           {at: 0.1, spawn: motors.blast, to: {radius: 3}}]");
  PlayTick(state, 5);
  EXPECT_EQ(state.effective().ambient().speed(), 0);
  PlayTick(state, 6);
  EXPECT_EQ(state.effective().ambient().speed(), 2);
  Must(state.Apply(EditOf({"ambient.speed=4", "motors.blast.radius=5"})));
  EXPECT_EQ(state.effective().ambient().speed(), 4);
  EXPECT_EQ(ValueIn(state.effective(), "motors.blast.radius"), "5");
  PlayTick(state, 12);
  EXPECT_EQ(state.effective().ambient().speed(), 9);
  EXPECT_EQ(state.authored().ambient().speed(), 4);
  EXPECT_TRUE(state.authored().motors().empty());
}

TEST(Edit, CannotPassALimit) {
  SceneState state = StateOf("{}");
  v1::Edit edit;
  for (int i = 0; i < 4096; ++i)
    *edit.add_changes() = SetChange(fmt::format("motors.m{}", i), EmptyObject());
  ASSERT_OK(state.Apply(edit));
  EXPECT_THAT(state.Apply(EditOf({"motors.extra={}"})), FailsWith("the limit is 4096 motors"));
}

TEST(Edit, AppliesWholeOrChangesNothingAndAlwaysLeavesASceneThatLoads) {
  const std::vector<std::string> assignments = {"actors.a={}",
                                                "actors.b={parent: a}",
                                                "actors.a.parent=b",
                                                "actors.a=",
                                                "actors.b=",
                                                "actors={}",
                                                "motors.m={parent: b, preset: fan}",
                                                "motors.m.position.x=3",
                                                "motors.m.radius=-1",
                                                "motors.m=",
                                                "motors={n: {}}",
                                                "motors.m.keys[0]={at: 1, strength: 2}",
                                                "motors.m.keys[0].at=",
                                                "ambient.gust.amount=0",
                                                "ambient=",
                                                "nonsense=1",
                                                "volume.follow=a",
                                                "volume.cells=[256, 256, 256]",
                                                "timeline[0]={at: 1, remove: motors.m}",
                                                "timeline="};
  EXPECT_TRUE(rc::check([&] {
    SceneState state = StateOf("actors: {a: {}, b: {}}\nmotors: {m: {}}");
    for (int round = 0; round < 12; ++round) {
      const v1::Scene before = state.authored();
      const auto chosen = *rc::gen::container<std::vector<std::string>>(
          *rc::gen::inRange(1, 4), rc::gen::elementOf(assignments));
      if (!state.Apply(EditOf(chosen)).ok())
        RC_ASSERT(CompareScenes(before, state.authored()).empty());
    }
    RC_ASSERT(
        CompareScenes(state.effective(), ResolveScene(state.authored(), state.library())).empty());
    RC_ASSERT(ParseScene(WriteSceneYaml(state.authored())).ok());
  }));
}

TEST(Edit, NamesItsAssetsAtAnyDepth) {
  EXPECT_THAT(AssetsNamedBy(EditOf({"models.a.asset=one", "models.b={asset: two, file: no}",
                                    "models={c: {asset: three}}", "probes.asset={parent: no}"})),
              testing::ElementsAre("one", "three", "two"));
}

}  // namespace
}  // namespace squall
