// Effects, mute and solo, and edits that are not saved.

#include <glm/glm.hpp>
#include "common/scene/schema.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

double StrongestWindOf(const Lab& lab) {
  v1::Subscription subscription;
  subscription.set_volume(true);
  const v1::Frame frame = lab.world().Publish(subscription);
  float most = 0;
  for (const v1::Slice& slice : frame.slices()) {
    for (const float part : slice.wind()) most = std::max(most, std::abs(part));
  }
  return most;
}

TEST(Effects, EachOfTheLibraryMakesAWindAndRemovesItself) {
  const auto& presets = BuiltinLibrary().presets().effects();
  ASSERT_GE(presets.size(), 8u);
  for (const auto& [name, preset] : presets) {
    SCOPED_TRACE(name);
    EXPECT_GT(preset.motors_size(), 1);
    Lab lab(name == "shockwave" ? "volume: {pressure: true}" : "");
    lab.Run(5);
    v1::Edit spawn = EditOf({fmt::format("effects.e={{preset: {}}}", name)});
    spawn.set_transient(true);
    Must(lab.world().Apply(spawn));
    double strongest = 0;
    for (int tick = 0; tick < preset.duration() * 60 + 6; tick += 6) {
      lab.Run(6);
      strongest = std::max(strongest, StrongestWindOf(lab));
    }
    EXPECT_GT(strongest, 4);
    EXPECT_LT(strongest, 45);
    EXPECT_TRUE(lab.world().scene().effective().effects().empty());
    EXPECT_TRUE(lab.Frame().motors().empty());
  }
}

TEST(Effects, StrengthScalesTheWindAndALoopStays) {
  const auto wind_at = [](double strength) {
    Lab lab(fmt::format(
        "timeline: [{{at: 1, spawn: effects.e, to: {{preset: burst, strength: {}}}}}]", strength));
    lab.Run(60);
    EXPECT_EQ(StrongestWindOf(lab), 0);
    lab.Run(2);
    return StrongestWindOf(lab);
  };
  EXPECT_NEAR(wind_at(0.2) / wind_at(0.1), 2, 0.05);

  Lab looping("effects: {e: {preset: burst, loop: true}}");
  looping.Run(100);
  EXPECT_FALSE(looping.Frame().motors().empty());
}

TEST(Effects, MuteAndSoloGiveTheWindOfASceneWithoutTheOthers) {
  const auto wind_of = [](std::string_view entities) {
    Lab lab(fmt::format("probes: {{p: {{position: [0, 2, 1]}}}}\n{}", entities));
    lab.Run(30);
    return ToVector(lab.Frame().probes(0).wind());
  };
  const glm::dvec3 alone = wind_of("motors: {a: {position: [0, 2, 0]}}");
  EXPECT_GT(glm::length(alone), 0.1);
  EXPECT_EQ(
      wind_of(
          "motors: {a: {position: [0, 2, 0]}, b: {kind: omni, position: [1, 2, 1], muted: true}}"),
      alone);
  EXPECT_EQ(
      wind_of(
          "motors: {a: {position: [0, 2, 0], solo: true}, b: {kind: omni, position: [1, 2, 1]}}\n"
          "effects: {e: {preset: slam}}"),
      alone);
}

TEST(TransientEdit, ActsButIsNotAuthoredAndCanBeTakenBack) {
  Lab lab("motors: {fan: {strength: 5}}");
  v1::Edit edit = EditOf({"motors.fan.strength=9", "motors.torch={kind: omni}"});
  edit.set_transient(true);
  Must(lab.world().Apply(edit));
  const SceneState& scene = lab.world().scene();
  EXPECT_EQ(scene.effective().motors().at("fan").strength(), 9);
  EXPECT_EQ(scene.authored().motors().at("fan").strength(), 5);
  EXPECT_EQ(scene.authored().motors().size(), 1u);

  Must(lab.world().Apply(scene.UndoTransients([](const Subject&) { return true; })));
  EXPECT_EQ(scene.effective().motors().at("fan").strength(), 5);
  EXPECT_EQ(scene.effective().motors().size(), 1u);
}

}  // namespace
}  // namespace squall
