#include "common/assets/clip.h"

#include <rapidcheck.h>

#include <cmath>
#include <glm/gtc/matrix_transform.hpp>

#include "tests/common/assets/sample_model.h"

namespace squall {
namespace {

using Channel = v1::ModelClip::Channel;

Channel& KeysOf(v1::ModelAsset& model) { return *model.mutable_clips(0)->mutable_channels(0); }

TEST(Clip, TurnsASkinnedVertexAboutItsJointAndHoldsAtTheEnds) {
  const v1::ModelAsset arm = ArmModel();
  EXPECT_THAT(AnimatedVertex(arm, 2, -1), IsAt(0, 4, 0));
  EXPECT_THAT(AnimatedVertex(arm, 2, 1), IsAt(-std::sqrt(2), 2 + std::sqrt(2), 0));
  EXPECT_THAT(AnimatedVertex(arm, 2, 9), IsAt(-2, 2, 0));
  EXPECT_THAT(AnimatedVertex(arm, 1, 9), IsAt(2, 0, 0));
}

TEST(Clip, CarriesARigidPartOnItsNode) {
  v1::ModelAsset arm = ArmModel();
  arm.mutable_parts(0)->clear_skin();
  arm.mutable_parts(0)->set_node(1);
  EXPECT_THAT(AnimatedVertex(arm, 1, 2), IsAt(2, 4, 0));
  EXPECT_THAT(AnimatedNodes(arm), testing::ElementsAre(false, true));
}

TEST(Clip, TakesTheShortWayRound) {
  v1::ModelAsset arm = ArmModel();
  for (const int i : {6, 7}) KeysOf(arm).set_values(i, -KeysOf(arm).values(i));
  EXPECT_THAT(AnimatedVertex(arm, 2, 1), IsAt(-std::sqrt(2), 2 + std::sqrt(2), 0));
}

TEST(Clip, HoldsAStepUntilTheNextKey) {
  v1::ModelAsset arm = ArmModel();
  KeysOf(arm).set_interpolation(Channel::STEP);
  EXPECT_THAT(AnimatedVertex(arm, 2, 1.999), IsAt(0, 4, 0));
  EXPECT_THAT(AnimatedVertex(arm, 2, 2), IsAt(-2, 2, 0));
}

TEST(Clip, FollowsACubicExactly) {
  v1::ModelAsset arm = ArmModel();
  Channel& keys = KeysOf(arm);
  keys.set_property(Channel::TRANSLATION);
  keys.set_interpolation(Channel::CUBIC);
  keys.clear_values();
  // x = t^3 + t, with its slope either side.
  for (const float x : {1, 0, 1, 13, 10, 13}) {
    for (const float value : {x, 0.0F, 0.0F}) keys.add_values(value);
  }
  EXPECT_THAT(SampleClip(arm, arm.clips(0), 0.5)[1][3], IsAt(0.625, 0, 0));
}

TEST(Clip, LoopsWithoutLosingPrecisionAfterAWeek) {
  const v1::ModelAsset arm = ArmModel();
  EXPECT_EQ(LoopedClipTime(arm.clips(0), 7 * 86400 + 0.015625), 0.015625);
  EXPECT_EQ(LoopedClipTime(arm.clips(0), -0.5), 1.5);
}

TEST(Clip, FindsNamesInAnyCaseButPrefersTheExactOne) {
  v1::ModelAsset arm = ArmModel();
  arm.add_nodes()->set_name("Elbow");
  EXPECT_EQ(FindJoint(arm, "Elbow"), 2);
  EXPECT_EQ(FindJoint(arm, "ELBOW"), 1);
  EXPECT_EQ(FindClip(arm, "wave"), std::nullopt);
}

TEST(Clip, StaysFiniteDownAChainOfHugeScales) {
  v1::ModelAsset arm = ArmModel();
  for (uint32_t parent = 1; parent < 30; ++parent) {
    v1::ModelNode& node = *arm.add_nodes();
    node.set_parent(parent);
    node.mutable_scale()->Resize(3, 1e30F);
  }
  EXPECT_TRUE(std::isfinite(RestPose(arm).back()[0][0]));
}

TEST(Clip, InvertsAffineMatrices) {
  EXPECT_EQ(InverseOrIdentity(glm::mat4(0)), glm::mat4(1));
  EXPECT_TRUE(rc::check([] {
    const auto number = [] { return static_cast<float>(*rc::gen::inRange(1, 20)) / 4; };
    const glm::vec3 axis{number(), number(), -number()};
    const glm::mat4 matrix =
        glm::translate(glm::rotate(glm::scale(glm::mat4(1), axis), number(), axis), axis);
    const glm::vec4 point(1, 2, 3, 1);
    RC_ASSERT(glm::distance(InverseOrIdentity(matrix) * (matrix * point), point) < 1e-3F);
  }));
}

}  // namespace
}  // namespace squall
