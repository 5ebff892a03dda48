#include <rapidcheck.h>

#include "tests/server/session/sessions.h"

namespace squall {
namespace {

// Records random edits to a random scene, and returns the hash of each tick.
std::vector<uint64_t> RecordAtRandom(const std::filesystem::path& file) {
  const std::vector<std::string> assignments = {"ambient.speed=9",
                                                "ambient.direction=[0, 0.2, 1]",
                                                "ambient.gust.size=3",
                                                "volume.follow=cart",
                                                "volume.follow=",
                                                "volume.locked=true",
                                                "volume.cells=[6, 5, 7]",
                                                "volume.center.x=3",
                                                "motors.fan.kind=vortex",
                                                "motors.fan=",
                                                "motors.fan={position: [1, 1, 1]}",
                                                "motors.wake.parent=",
                                                "motors.wake.position.z=0.5",
                                                "motors.blast.radius=2",
                                                "actors.cart.keys=",
                                                "actors.cart.position.y=2",
                                                "instances.a={model: m, parent: cart}",
                                                "instances.b={model: m}",
                                                "instances.a=",
                                                "instances.b.position.x=0.2",
                                                "models.m.sway.frequency=2",
                                                "timeline[2]={at: 4, set: ambient.speed, to: 1}"};
  Lab lab(
      fmt::format("{}models: {{m: {{builtin: flower}}}}\nseed: {}\ntick_rate: {}\nstart_time: {}",
                  kSmallScene, *rc::gen::inRange(0, 1000), *rc::gen::element(30, 60, 120),
                  *rc::gen::element(0.0, 2.5, 604800.0)));
  lab.Record(file);
  std::vector<uint64_t> hashes = {lab.world().hash()};
  while (hashes.size() <= 330) {
    for (int edits = *rc::gen::inRange(0, 3); edits > 0; --edits) {
      lab.Edit({*rc::gen::elementOf(assignments)}, *rc::gen::arbitrary<bool>()).IgnoreError();
    }
    for (int i = 0; i < 15; ++i) hashes.push_back(lab.Run(1));
  }
  Must(lab.recorder().Seal());
  return hashes;
}

TEST(Player, AnySeekOrTrimOrIdleOverrideGivesTheHashOfPlayingStraight) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  params.maxSuccess = 25;
  params.disableShrinking = true;
  const auto property = [] {
    const TempFolder folder;
    const std::vector<uint64_t> hashes = RecordAtRandom(folder / "a.squall");
    const auto any_tick = [&](uint64_t first, uint64_t last) {
      return *rc::gen::resize(100, rc::gen::inRange(first, last + 1));
    };
    Deck deck(folder / "a.squall", {.cache_bytes = *rc::gen::element<size_t>(0, 1, 1 << 20)});
    for (int i = 0; i < 12; ++i) {
      if (i == 6)
        Must(deck.player->Override(any_tick(0, 330),
                                   EditOf({"volume.decay=0.5", "motors.wake.radius=1"}, true)));
      const uint64_t tick = any_tick(0, 330);
      RC_ASSERT(deck.HashAt(tick) == hashes[tick]);
    }

    const uint64_t first = any_tick(0, 330);
    const uint64_t last = any_tick(first, 330);
    Deck source(folder / "a.squall");
    Must(Rerecord(*source.session, *source.player, {source.assets, *source.compute},
                  folder / "b.squall", {.first_tick = first, .last_tick = last}));
    const uint64_t tick = any_tick(first, last);
    RC_ASSERT(Deck(folder / "b.squall").HashAt(tick) == hashes[tick]);
    RC_ASSERT(Must(VerifyFile(folder / "b.squall")).verdict == Verdict::kExact);
  };
  const rc::detail::TestResult result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata(), params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

TEST(Player, AnOverrideActsAsAnEditAtItsTickAndLeavesEarlierStateAlone) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  Deck deck(folder / "a.squall", {.cache_bytes = 1 << 20});
  const uint64_t recorded_160 = deck.HashAt(160);
  const uint64_t recorded_190 = deck.HashAt(190);
  Must(deck.player->Override(160, EditOf({"motors.wake.strength=40"})));

  Lab lab(kSmallScene);
  lab.Run(100);
  Must(lab.Edit({"motors.fan.strength=5"}));
  lab.Run(60);
  Must(lab.Edit({"motors.wake.strength=40"}));
  const uint64_t edited_190 = lab.Run(30);
  EXPECT_EQ(deck.HashAt(190), edited_190);
  EXPECT_EQ(deck.HashAt(160), recorded_160);

  EXPECT_THAT(deck.player->Override(120, EditOf({"motors.wake.radius=-1"})),
              FailsWith("motors.wake.radius"));
  EXPECT_EQ(deck.HashAt(190), edited_190);
  Must(deck.player->Override(160, {}));
  EXPECT_EQ(deck.HashAt(190), recorded_190);
}

TEST(Player, SkipsAndListsTheEditsThatAnOverrideMakesImpossible) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  Deck deck(folder / "a.squall");
  Must(deck.player->Override(350, EditOf({"motors.fan="})));
  deck.HashAt(550);
  ASSERT_EQ(deck.player->skipped().size(), 2);
  EXPECT_THAT(
      deck.player->skipped().at(4),
      testing::HasSubstr("tick 400 by artist (motors.fan.strength=20): there is no motors.fan"));
}

TEST(Player, ASettingReplacesTheAuthoredValueAndOutlastsRecordedEdits) {
  const TempFolder folder;
  Lab recorded(kSmallScene);
  recorded.Record(folder / "a.squall");
  recorded.Run(20);
  Must(recorded.Edit({"motors.fan.strength=50", "ambient.speed=1"}));
  recorded.Run(20);
  Must(recorded.Edit({"motors.fan={position: [-2, 1, 0], strength: 70}"}));
  recorded.Run(150);
  Must(recorded.recorder().Seal());

  Lab expected(kSmallScene);
  Must(expected.Edit({"motors.fan.strength=8"}));
  expected.Run(20);
  Must(expected.Edit({"ambient.speed=1"}));
  const Deck deck(folder / "a.squall",
                  {.settings = {Must(ParseAssignment("motors.fan.strength=8"))}});
  EXPECT_EQ(deck.HashAt(190), expected.Run(170));
}

TEST(Player, SeeksFromAKeyframeAndDoesWithoutThem) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  const Deck deck(folder / "a.squall");
  Must(deck.player->JumpToward(500));
  EXPECT_EQ(deck.player->tick(), 450);
  const uint64_t hash = deck.HashAt(500);
  std::filesystem::copy(folder / "a.squall", folder / "b.squall");
  RunSql(folder / "b.squall", {"DELETE FROM keyframes"});
  EXPECT_EQ(Deck(folder / "b.squall").HashAt(500), hash);
  EXPECT_EQ(Must(VerifyFile(folder / "b.squall")).verdict, Verdict::kExact);
}

}  // namespace
}  // namespace squall
