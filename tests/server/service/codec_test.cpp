#include "common/frame/codec.h"

#include <rapidcheck.h>

#include <random>

#include <glm/glm.hpp>
#include "common/bend/sample.h"
#include "common/frame/blend.h"
#include "common/frame/scene_patch.h"
#include "common/scene/compare.h"
#include "tests/support/lab.h"

namespace squall {
namespace {

constexpr std::string_view kGustyScene = R"(
ambient: {speed: 12, gust: {amount: 0.6}}
volume: {cells: [8, 4, 8], center: [0, 2, 0]}
actors: {cart: {keys: [{at: 0, position: [-4, 1, 0]}, {at: 2, position: [4, 1, 0]}]}}
motors: {wake: {kind: wake, parent: cart}}
probes: {ear: {position: [0, 1, 0]}}
models: {fern: {builtin: fern}}
scatter: {ferns: {model: fern, count: 20}}
cloths: {flag: {grid: {nodes: [5, 4], pin: left}, parent: cart}, rope: {preset: rope, position: [0, 3, 0]}}
)";

const std::vector<v1::Frame>& GustyFrames() {
  static const std::vector<v1::Frame> frames = [] {
    Lab lab(kGustyScene);
    v1::Subscription subscription;
    subscription.set_probes(true);
    subscription.set_instances(true);
    subscription.set_cloths(true);
    subscription.add_slices()->set_position(1);
    std::vector<v1::Frame> made;
    for (int tick = 0; tick < 90; ++tick) {
      if (tick == 40) Must(lab.Edit({"scatter.ferns.count=23"}));
      lab.Run(1);
      made.push_back(lab.world().Publish(subscription));
    }
    return made;
  }();
  return frames;
}

// Both ends of a stream.
struct Wire {
  v1::Frame Carry(const v1::Frame& frame, float precision) {
    const auto rounded = std::make_shared<RoundedFrame>(RoundFrame(frame, precision));
    packed = PackFrame(*rounded, sender);
    sender.Add(rounded);
    const auto arrived = std::make_shared<RoundedFrame>(Must(UnpackFrame(packed, receiver)));
    receiver.Add(arrived);
    return Must(ExpandFrame(*arrived));
  }

  FrameMemory sender;
  FrameMemory receiver;
  v1::PackedFrame packed;
};

TEST(Codec, WhicheverFramesAreSkippedEachArrivesWithinItsPrecision) {
  EXPECT_TRUE(rc::check([] {
    Wire wire;
    for (size_t i = 0; i < GustyFrames().size(); i += *rc::gen::inRange(1, 40)) {
      const v1::Frame& sent = GustyFrames()[i];
      const float precision = *rc::gen::element(0.05F, 1.0F, 1.0F, 16.0F);
      const v1::Frame got = wire.Carry(sent, precision);
      RC_ASSERT(got.hash() == sent.hash());
      RC_ASSERT(got.instances_size() == sent.instances_size());
      for (int k = 0; k < sent.instances_size(); ++k) {
        const v1::InstanceState &was = sent.instances(k), &is = got.instances(k);
        RC_ASSERT(is.name() == was.name());
        RC_ASSERT(is.placement().SerializeAsString() == was.placement().SerializeAsString());
        RC_ASSERT(glm::distance(ToVector(is.sway()), ToVector(was.sway())) <= precision / 1000);
      }
      for (int k = 0; k < 2; ++k) {
        const auto &was = sent.cloths(k).nodes(), &is = got.cloths(k).nodes();
        for (int n = 0; n < was.size(); ++n)
          RC_ASSERT(std::abs(is.at(n) - was[n]) <= precision / 990);
      }
      for (int k = 0; k < sent.slices(0).wind_size(); ++k) {
        RC_ASSERT(std::abs(got.slices(0).wind(k) - sent.slices(0).wind(k)) <= precision / 50);
      }
    }
  }));
}

TEST(Codec, AtOneMillimetreATreesVerticesAreAboutThatFarOut) {
  Lab lab(
      "ambient: {speed: strong}\nmodels: {tree: {builtin: conifer}}\nscatter: {wood: {model: tree, "
      "count: 8}}");
  lab.Run(200);
  const auto bent = [&](const v1::Frame& frame) {
    return Must(BentSampler(Lab::Assets()).Sample(frame, lab.world().scene().effective()))
        .instances;
  };
  const auto exact = bent(lab.Frame()), carried = bent(Wire().Carry(lab.Frame(), 1));
  std::vector<double> errors;
  for (const auto& [name, places] : exact) {
    for (size_t i = 0; i < places.size(); ++i)
      errors.push_back(glm::distance(places[i], carried.at(name)[i]));
  }
  std::sort(errors.begin(), errors.end());
  EXPECT_LT(errors[errors.size() / 2], 0.0005);
  EXPECT_LT(errors.back(), 0.003);
}

TEST(Codec, AFrameThatFollowsOnIsAFractionOfItsPlainSize) {
  Wire wire;
  for (const v1::Frame& frame : GustyFrames()) wire.Carry(frame, 1);
  EXPECT_LT(wire.packed.ByteSizeLong() * 6, GustyFrames().back().ByteSizeLong());
}

TEST(Codec, DamagedBytesAreRefusedOrReadButNeverCrash) {
  Wire wire;
  wire.Carry(GustyFrames()[10], 1);
  const FrameMemory memory = wire.receiver;
  wire.Carry(GustyFrames()[11], 1);
  std::mt19937 random(3);
  int refused = 0;
  for (int round = 0; round < 1000; ++round) {
    std::string bytes = wire.packed.SerializeAsString();
    bytes[random() % bytes.size()] = static_cast<char>(random());
    v1::PackedFrame damaged;
    if (!damaged.ParseFromString(bytes)) continue;
    const absl::StatusOr<RoundedFrame> rounded =
        UnpackFrame(damaged, round % 8 == 0 ? FrameMemory() : memory);
    refused += rounded.ok() && ExpandFrame(*rounded).ok() ? 0 : 1;
  }
  EXPECT_GT(refused, 100);
}

TEST(Blend, HalfWayBetweenTwoFramesIsCloseToTheTickThatWasSkipped) {
  const std::vector<v1::Frame>& frames = GustyFrames();
  const v1::Frame blend = BlendFrames(frames[20], frames[24], 0.5);
  const auto sway = [](const v1::Frame& frame) { return ToVector(frame.instances(0).sway()); };
  EXPECT_NEAR(blend.time(), frames[22].time(), 1e-9);
  EXPECT_NEAR(blend.actors(0).placement().position().x(),
              frames[22].actors(0).placement().position().x(), 1e-6);
  EXPECT_LT(glm::distance(sway(blend), sway(frames[22])),
            glm::distance(sway(frames[24]), sway(frames[22])) / 2);
  EXPECT_FLOAT_EQ(blend.cloths(1).nodes(48),
                  (frames[20].cloths(1).nodes(48) + frames[24].cloths(1).nodes(48)) / 2);
  EXPECT_EQ(BlendFrames(frames[38], frames[42], 0.5).instances_size(), 23);
}

TEST(ScenePatch, BringsACopyUpToDate) {
  Lab lab(kGustyScene);
  const SceneState& scene = lab.world().scene();
  v1::SceneView copy;
  *copy.mutable_authored() = scene.authored();
  *copy.mutable_effective() = scene.effective();
  const uint64_t changes = lab.world().scene_changes();
  Must(lab.Edit({"probes.ear=", "motors.new={kind: omni}", "ambient.speed=1"}));
  const v1::ScenePatch patch =
      MakeScenePatch({}, scene.authored(), scene.effective(),
                     scene.TouchedSince(changes).value_or(std::set<Subject>()));
  EXPECT_EQ(Must(ApplyScenePatch(patch, copy)).size(), 3u);
  EXPECT_TRUE(CompareScenes(copy.authored(), scene.authored()).empty());
  EXPECT_TRUE(CompareScenes(copy.effective(), scene.effective()).empty());
}

}  // namespace
}  // namespace squall
