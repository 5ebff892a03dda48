#include "common/scene/yaml/writer.h"

#include "common/scene/yaml/reader.h"
#include "tests/support/support.h"

namespace squall {
namespace {

constexpr std::string_view kCommented = R"(# The courtyard.
version: 1

# Matched to the cut scene.
ambient:
  speed: 6  # Not more: the banners clip.
motors:
  # By the door.
  "fan #1":
    preset: fan
    strength: 33
  gone: {kind: omni}  # Only a trial.
# The end.
)";

std::string SavedAfter(std::string_view text, void (*change)(v1::Scene&)) {
  LoadedScene scene = Must(ParseScene(text));
  change(scene.authored);
  const SceneComments comments = ReadComments(text);
  return WriteSceneYaml(OnlyWhatDiffers(scene.authored, scene.library, comments), comments);
}

TEST(Writer, KeepsEachCommentByItsValueAndDropsThoseOfWhatHasGone) {
  const std::string saved = SavedAfter(kCommented, [](v1::Scene& scene) {
    scene.mutable_ambient()->set_speed(9);
    scene.mutable_motors()->erase("gone");
  });
  EXPECT_THAT(saved, testing::StartsWith("# The courtyard.\n"));
  EXPECT_THAT(saved, testing::HasSubstr("# Matched to the cut scene.\nambient:"));
  EXPECT_THAT(saved, testing::HasSubstr("speed: 9  # Not more: the banners clip.\n"));
  EXPECT_THAT(saved, testing::HasSubstr("# By the door.\n  \"fan #1\":"));
  EXPECT_THAT(saved, testing::EndsWith("# The end.\n"));
  EXPECT_THAT(saved, testing::Not(testing::HasSubstr("trial")));
  EXPECT_EQ(SavedAfter(saved, [](v1::Scene&) {}), saved);
}

TEST(Writer, LeavesOutWhatDefaultsAndPresetsSayAnyway) {
  const v1::Motor& fan = BuiltinLibrary().presets().motors().at("fan");
  ASSERT_NE(fan.strength(), 10);
  const std::string saved =
      SavedAfter(fmt::format("motors: {{a: {{preset: fan, strength: {}, loop: false}}, b: "
                             "{{preset: fan, strength: 10}}}}",
                             fan.strength()),
                 [](v1::Scene&) {});
  const v1::Scene scene = Must(ParseScene(saved)).authored;
  EXPECT_FALSE(scene.motors().at("a").has_strength());
  EXPECT_FALSE(scene.motors().at("a").has_loop());
  EXPECT_EQ(scene.motors().at("b").strength(), 10);
}

}  // namespace
}  // namespace squall
