#include "common/frame/blend.h"
#include "common/frame/codec.h"
#include "tests/server/compute/every_backend.h"
#include "tests/server/sim/particles/swarms.h"

namespace squall {
namespace {

const std::string kBusyEmitters = R"(
ambient: {speed: 5}
volume: {cells: [8, 8, 8], center: [0, 4, 0]}
obstacles: {wall: {position: [-3, 1, 0]}}
actors: {hero: {keys: [{at: 0, position: [-3, 0, 0]}, {at: 1, position: [3, 0, 0]}]}}
emitters:
  a: {rate: 900000, capacity: 5000, lifetime: 0.1, lifetime_variation: 0.9, spread: 3, position: [0, 2, 0]}
  leaves: {preset: leaf_carpet, burst: 300, extent: 4}
  fire: {preset: updraft, rate: 20, motor: {strength: 5}, update: 'if (random() < 0.1) emit("a", 3);'}
)";

TEST(ParticleState, AtCapacityEveryBackEndAndThreadCountBearsTheSameParticles) {
  std::set<uint64_t> hashes;
  for (const std::string& name : EveryBackendName()) {
    const Lab sample(kBusyEmitters);
    const auto compute = OpenNamedBackend(name);
    const auto world = Must(
        World::Create(sample.scene().authored, sample.scene().library, {Lab::Assets(), *compute}));
    for (int tick = 0; tick < 30; ++tick) Must(world->Step());
    hashes.insert(world->hash());
  }
  EXPECT_EQ(hashes.size(), 1);
  Lab lab(kBusyEmitters, {.backend = Backend::kVulkan, .validate = true, .never_waits = true});
  EXPECT_EQ(lab.Run(30), *hashes.begin());
  EXPECT_GT(EmitterOf(lab).refused(), 0);
  EXPECT_LE(EmitterOf(lab).count(), 5000);
}

TEST(ParticleState, ASaveCarriesOnAsStraightPlaybackDoes) {
  Lab lab(kBusyEmitters);
  lab.Run(40);
  Must(lab.Edit({"emitters.a.rate=300", "emitters.more={preset: crabs}", "emitters.leaves="}));
  lab.Run(20);
  const auto restored = Must(World::Restore(lab.world().Save(), lab.scene().library, lab.host()));
  EXPECT_EQ(restored->hash(), lab.world().hash());
  for (int tick = 0; tick < 300; ++tick) {
    Must(restored->Step());
    ASSERT_EQ(restored->hash(), lab.Run(1)) << tick;
  }
}

TEST(ParticleState, ADamagedSaveIsRefusedOrStillRuns) {
  Lab lab(kSmallVolume + "emitters: {a: {burst: 200, rate: 0}}");
  lab.Run(3);
  int refusals = 0;
  for (size_t at = 0; at < 9400; at += at < 120 || at > 9300 ? 1 : 47) {
    v1::WorldState state = lab.world().Save();
    std::string& data =
        *std::ranges::find(*state.mutable_systems(), "particles", &v1::SystemState::name)
             ->mutable_data();
    data[at % data.size()] = '\x7f';
    const auto restored = World::Restore(state, lab.scene().library, lab.host());
    refusals += !restored.ok();
    if (restored.ok()) Must((*restored)->Step());
  }
  EXPECT_GT(refusals, 50);
}

TEST(ParticleState, EqualEmittersDifferAndEachRepeatsWhateverElseThereIs) {
  Lab both(kSmallVolume + "emitters: {b: {spread: 1}, a: {spread: 1}}");
  Lab alone(kSmallVolume + "emitters: {b: {spread: 1}}");
  both.Run(30);
  alone.Run(30);
  EXPECT_NE(PlacesOf(both, "a"), PlacesOf(both, "b"));
  EXPECT_EQ(PlacesOf(both, "b"), PlacesOf(alone, "b"));
}

TEST(ParticleState, TooManyAreRefusedBeforeAnyIsMade) {
  Lab lab(kSmallVolume +
          "emitters: {a: {rate: 1e6}, b: {rate: 1e6}, c: {rate: 1e6}, d: {rate: 1e6}}");
  EXPECT_THAT(lab.Edit({"emitters.e={rate: 1e6}"}), FailsWith("the limit is 4194304"));
}

TEST(ParticleStream, ASubsetIsSteadyEvenAndWithinAnyLargerOneAndSparesSmallEmitters) {
  Lab lab(kSmallVolume +
          "emitters: {a: {rate: 20000, lifetime: 1, lifetime_variation: 0.3}, few: {burst: 40, "
          "rate: 0}}");
  lab.Run(70);
  const auto listed = [&](uint32_t most) {
    v1::Subscription subscription;
    subscription.set_emitters(true);
    subscription.set_particles(most);
    return lab.world().Publish(subscription);
  };
  const v1::Frame few = listed(3000);
  v1::Frame thinned = listed(10'000);
  ThinParticles(3000, thinned);
  EXPECT_TRUE(thinned.SerializeAsString() == few.SerializeAsString());
  EXPECT_EQ(few.emitters(1).particles().halvings(), 0);
  const auto [alive, shown] = CountParticles(few);
  EXPECT_NEAR(8.0 * static_cast<double>(shown - 40) / static_cast<double>(alive), 1, 0.03);

  lab.Run(10);
  const auto living = PlacesOf(lab);
  const FloatList later = listed(3000).emitters(0).particles().ids();
  for (int i = 0; const float id : few.emitters(0).particles().ids()) {
    if (living.contains(static_cast<int>(id))) {
      ASSERT_EQ(later[i], id);
    }
    ++i;
  }
}

TEST(ParticleStream, PackedFramesKeepIdsAndPlacesAndBlendOnlyOneParticleWithItself) {
  Lab lab(kSmallVolume + "emitters: {a: {rate: 600, lifetime: 0.2, velocity: [6, 0, 0], drag: 0}}");
  lab.Run(30);
  const v1::Frame earlier = lab.Frame();
  lab.Run(2);
  const v1::Frame later = lab.Frame();
  const v1::Frame arrived =
      Must(ExpandFrame(Must(UnpackFrame(PackFrame(RoundFrame(later, 3), {}), {}))));
  const v1::Frame between = BlendFrames(earlier, later, 0.5);
  const v1::Particles& sent = later.emitters(0).particles();
  for (int i = 0; i < sent.ids_size(); ++i) {
    const float x = VectorIn(sent.positions(), i).x;
    EXPECT_EQ(arrived.emitters(0).particles().ids(i), sent.ids(i));
    EXPECT_NEAR(VectorIn(arrived.emitters(0).particles().positions(), i).x, x, 0.00301);
    const bool is_old = sent.ids(i) != 0 && sent.ids(i) == earlier.emitters(0).particles().ids(i);
    EXPECT_NEAR(VectorIn(between.emitters(0).particles().positions(), i).x, is_old ? x - 0.1 : x,
                1e-4);
  }
}

}  // namespace
}  // namespace squall
