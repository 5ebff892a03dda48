// Cloth on characters, layers, and artists' models.

#include "common/cloth/joints.h"
#include "server/sim/actors/actor_system.h"
#include "server/sim/cloth/colliders.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall {
namespace {

PosedCollider PairOf(const v1::ColliderState& state) {
  return {false, ToVector(state.start()), ToVector(state.end()), state.start_radius(),
          state.end_radius()};
}

// Of a node that is not pinned, in metres.
double DeepestInAPair(const v1::Frame& frame, const v1::ClothState& cloth,
                      const ClothPattern& pattern) {
  double deepest = 0;
  for (const v1::ColliderState& state : frame.colliders()) {
    const PosedCollider pair = PairOf(state);
    for (size_t node = 0; node < pattern.size(); ++node) {
      if (pattern.nodes[node].limit != 0)
        deepest = std::max(deepest, -pair.CoreNear(ToVector(cloth.placement().position()) +
                                                   glm::dvec3(NodesIn(cloth)[node]))
                                         .second);
    }
  }
  return deepest;
}

double DeepestOver(int ticks, Lab& lab) {
  const auto pattern = PatternOf(lab);
  double deepest = 0;
  for (int tick = 0; tick < ticks; ++tick) {
    lab.Run(1);
    const v1::Frame frame = lab.Frame();
    EXPECT_GT(frame.colliders_size(), 5);
    deepest = std::max(deepest, DeepestInAPair(frame, frame.cloths(0), *pattern));
  }
  return deepest;
}

// How far the cloth's middle is ahead of the joint, along the joint's +Z.
double AheadOf(const std::string& joint, const Lab& lab) {
  const Transform to_joint = Inverse(lab.world().actors().MountOf(joint).transform);
  const glm::dvec3 origin = ToVector(StateOf(lab).placement().position());
  return to_joint.Apply(origin + MeanOf(ShapeOf(lab))).z;
}

const std::string kCapedFigure = kSmallVolume + R"(
models: {figure: {builtin: figure}}
actors: {hero: {model: figure, clip: walk}}
cloths:
  a: {parent: hero/chest, grid: {size: [0.5, 1], nodes: [9, 17]}, position: [-0.25, 0.15, -0.16]}
)";

TEST(WornCloth, CollidersAreFittedToTheSkinUnlessSomeAreGiven) {
  Lab lab(kCapedFigure);
  const v1::Frame frame = lab.Frame();
  EXPECT_GE(frame.colliders_size(), 10);
  for (const v1::ColliderState& collider : frame.colliders()) {
    EXPECT_NEAR(collider.start_radius(), 0.12, 0.1);
    EXPECT_NEAR(collider.start().y(), 0.9, 0.9);
  }
  Must(lab.Edit({"actors.hero.clip="}));
  const v1::Frame at_rest = lab.Frame();
  const auto figure = lab.world().actors().PuppetOf("hero")->model();
  for (const glm::vec3& vertex : Positions(figure->parts(0))) {
    double outside = 1;
    for (const v1::ColliderState& state : at_rest.colliders())
      outside = std::min(outside, PairOf(state).CoreNear(vertex).second);
    ASSERT_LT(outside, 0.015) << "the tunic would show through a cape, at the height " << vertex.y;
  }
  Must(lab.Edit({"actors.hero.colliders=[{joint: chest, radius: 0.3}]"}));
  ASSERT_EQ(lab.Frame().colliders_size(), 1);
  EXPECT_EQ(ToVector(lab.Frame().colliders(0).start()),
            lab.world().actors().MountOf("hero/chest").transform.position);
}

TEST(WornCloth, ACapeThatIsBlownAgainstAWalkerStaysOutOfThemAndBehind) {
  Lab lab(kCapedFigure + "ambient: {speed: strong, direction: [0, 0, 1]}");
  EXPECT_LT(DeepestOver(180, lab), 0.01);
  EXPECT_LT(AheadOf("hero/chest", lab), 0);
  Must(lab.Edit({"cloths.a.collide=false"}));
  EXPECT_GT(DeepestOver(60, lab), 0.05);
}

TEST(WornCloth, ThePlaneBringsBackWhatAOneTickTurnLeavesOnTheWrongSide) {
  const auto ahead_after_a_turn = [](const char* keeps_side) {
    Lab lab(kCapedFigure + "ambient: {speed: 3, direction: [0, 0, -1]}");
    Must(lab.Edit({fmt::format("cloths.a.keep_side={}", keeps_side)}));
    lab.Run(60);
    Must(lab.Edit({"actors.hero.rotation=[0, 180, 0]"}));
    lab.Run(10);
    return AheadOf("hero/chest", lab);
  };
  EXPECT_LT(Noted("with", ahead_after_a_turn("true")), -0.03);
  EXPECT_GT(Noted("without", ahead_after_a_turn("false")), 0);
}

// How far outer nodes have been from the inner cloth, along its normal, over five seconds.
struct Gaps {
  double least_over_own_place = 1;
  // Where the inner one folds, another part of it may be nearest.
  double share_under_nearest = 0;
};

Gaps GapsBetweenLayers(const char* over) {
  constexpr int kTicks = 300;
  Lab lab(kCapedFigure + fmt::format("  b: {{parent: hero/chest, {} preset: leather, grid: {{size: "
                                     "[0.375, 0.625], nodes: [7, 11]}}, position: [-0.1875, 0.15, "
                                     "-0.19]}}\nambient: {{speed: 4, direction: [0.2, 0, -1]}}",
                                     over));
  const auto inner = PatternOf(lab);
  Gaps gaps;
  for (int tick = 0; tick < kTicks; ++tick) {
    lab.Run(1);
    const v1::Frame frame = lab.Frame();
    const std::span<const glm::vec3> under = NodesIn(frame.cloths(0));
    const glm::vec3 offset = ToVector(frame.cloths(1).placement().position()) -
                             ToVector(frame.cloths(0).placement().position());
    const std::vector<glm::mat3> turns = TurnsOfNodes(*inner, under, glm::mat3(1));
    const PointTree tree(under);
    for (size_t node = 7; node < 77; ++node) {
      const glm::vec3 place = offset + NodesIn(frame.cloths(1))[node];
      const auto height_over = [&](size_t near) {
        return glm::dot(under[near] - place, turns[near][2]);
      };
      gaps.least_over_own_place =
          std::min<double>(gaps.least_over_own_place, height_over(node / 7 * 9 + node % 7 + 1));
      if (height_over(tree.Nearest(place, 1).front().index) < 0)
        gaps.share_under_nearest += 1.0 / (70 * kTicks);
    }
  }
  return gaps;
}

TEST(WornCloth, ASecondLayerStaysOutsideTheFirst) {
  const Gaps layered = GapsBetweenLayers("over: a,");
  EXPECT_GT(Noted("least gap", layered.least_over_own_place), 0.005);
  EXPECT_LT(Noted("share under", layered.share_under_nearest), 0.01);
  EXPECT_GT(GapsBetweenLayers("").share_under_nearest, 0.5);
}

std::string KnightScene() {
  return kSmallVolume + fmt::format(R"(
models: {{knight: {{file: '{}', height: 1.8}}}}
actors: {{hero: {{model: knight, clip: Idle}}}}
cloths:
  a: {{model: knight, parts: Knight_Cape, parent: hero, nodes: 200}}
)",
                                    SharedPath("assets/models/knight/knight.glb").string());
}

TEST(WornCloth, TheKnightsCapeStaysOutOfHimAndBehindHimThroughEveryRunAndAttack) {
  SKIP_WITHOUT_SHARED();
  Lab lab(KnightScene());
  int clips = 0;
  double deepest = 0;
  for (const v1::ModelClip& clip : PatternOf(lab)->model->clips()) {
    if (!clip.name().starts_with("Running") &&
        clip.name().find("Melee_Attack") == std::string::npos)
      continue;
    ++clips;
    Must(lab.Edit({"actors.hero.clip=" + clip.name()}));
    const double depth = DeepestOver(100, lab);
    deepest = std::max(deepest, depth);
    EXPECT_LT(depth, 0.01) << clip.name();
    Must(lab.Edit({"actors.hero.clip=Idle"}));
    lab.Run(20);
    EXPECT_LT(AheadOf("hero/chest", lab), -0.1) << clip.name();
  }
  EXPECT_GT(clips, 15);
  Noted("deepest", deepest);
  Must(lab.Edit({"actors.hero.rotation=[0, 180, 0]"}));
  lab.Run(10);
  EXPECT_LT(AheadOf("hero/chest", lab), -0.1);
}

TEST(WornCloth, TheSailsAndTheBannerFly) {
  SKIP_WITHOUT_SHARED();
  for (const char* file : {"sails/sails.gltf", "banner/banner.glb"}) {
    Lab lab(kSmallVolume + fmt::format("models: {{m: {{file: '{}'}}}}\ncloths: {{a: {{model: m, "
                                       "preset: canvas, position: [0, 5, 0]}}}}",
                                       (SharedPath("assets/models") / file).string()));
    lab.Run(120);
    const glm::dvec3 hanging = MeanOf(ShapeOf(lab));
    Must(lab.Edit({"ambient={speed: breezy, direction: [0, 0, 1]}"}));
    lab.Run(240);
    EXPECT_GT(MeanOf(ShapeOf(lab)).z - hanging.z, 0.2) << file;
    EXPECT_LT(Noted(file, StretchOf(*PatternOf(lab), ShapeOf(lab)).mean), 0.01);
  }
}

}  // namespace
}  // namespace squall
