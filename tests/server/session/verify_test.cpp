#include "common/assets/attributes.h"
#include "common/assets/model.h"
#include "pipeline/builtin/builtin.h"
#include "server/session/format.h"
#include "tests/server/session/sessions.h"

namespace squall {
namespace {

std::string Replaced(std::string_view text, std::string_view from, std::string_view to) {
  return std::string(text).replace(text.find(from), from.size(), to);
}

VerifyOptions Against(std::string_view text, const std::filesystem::path& file = "lab.yaml") {
  const LoadedScene scene = Must(LoadSceneText(text, file, Lab::Assets()));
  const auto prepare = [library = scene.library](const v1::Scene& before, v1::Edit& edit) {
    return PrepareEdit(before, library, {}, Lab::Assets(), edit);
  };
  return {.against = Substitute{scene.authored, scene.library, prepare}};
}

// Makes a session look as if a build with other results had recorded it.
void ForgeRecordingBuild(const std::filesystem::path& file, double ambient_speed,
                         const std::string& revised) {
  v1::SessionSetup setup = Must(Session::Open(file))->setup();
  setup.mutable_scene()->mutable_ambient()->set_speed(ambient_speed);
  for (v1::SystemRevision& system : *setup.mutable_systems()) {
    if (system.name() == revised) system.set_revision(system.revision() + 1);
  }
  Must(WriteMessage(*Must(Database::Open(file, Database::Access::kWrite)), kSetupTable, 1, setup));
}

TEST(Verify, ToleratesADifferenceOnlyIfARevisionExplainsIt) {
  const auto verify = [](double speed, const std::string& revised) {
    const TempFolder folder;
    RecordSmallSession(folder / "a.squall");
    ForgeRecordingBuild(folder / "a.squall", speed, revised);
    return Must(VerifyFile(folder / "a.squall"));
  };
  EXPECT_EQ(verify(4, "wind").verdict, Verdict::kExact);
  EXPECT_EQ(verify(4.00001, "").verdict, Verdict::kDifferent);
  EXPECT_EQ(verify(4.00001, "meshes").verdict, Verdict::kDifferent);
  EXPECT_EQ(verify(5, "wind").verdict, Verdict::kDifferent);
  const Findings close = verify(4.00001, "wind");
  EXPECT_EQ(close.verdict, Verdict::kWithinTolerance);
  EXPECT_EQ(close.revisions.at(0).system, "wind");
}

TEST(Verify, NamesTheFirstTickAndSystemAndTheNearestEdit) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  const Findings findings = Must(VerifyFile(
      folder / "a.squall", Against(Replaced(kSmallScene, "{kind: omni}", "{kind: vortex}"))));
  EXPECT_EQ(findings.verdict, Verdict::kDifferent);
  EXPECT_EQ(findings.divergence.value().tick, 121);
  EXPECT_EQ(findings.divergence.value().system, "wind");
  EXPECT_EQ(findings.nearest_edit.value().tick, 100);
  EXPECT_EQ(findings.changes.at(0).path, "timeline");
  EXPECT_THAT(findings.gaps, testing::Contains(testing::Field(&Gap::path, "probes.ear.wind")));
}

TEST(Verify, WhatCouldNotBeCheckedNeverPasses) {
  const TempFolder folder;
  RecordSmallSession(folder / "a.squall");
  VerifyOptions options = Against(Replaced(kSmallScene, "ear", "nose"));
  EXPECT_THAT(Must(VerifyFile(folder / "a.squall", options)).unchecked,
              testing::ElementsAre("probes.ear.wind is gone"));
  options = Against(Replaced(kSmallScene, "fan", "fin"));
  options.tolerance = 1e6;
  const Findings findings = Must(VerifyFile(folder / "a.squall", options));
  EXPECT_EQ(findings.unchecked.size(), 6);
  EXPECT_FALSE(findings.passed());
}

TEST(Verify, AgainstTodaysPresetsMindsOnlyThoseInUse) {
  const TempFolder folder;
  folder.Write("own/motors/used.yaml", "radius: 1.5");
  folder.Write("own/motors/unused.yaml", "radius: 3");
  const std::string scene = Replaced(kSmallScene, "kind: wake", "kind: wake, preset: used") +
                            "presets: " + (folder / "own").string();
  RecordSmallSession(folder / "a.squall", scene);
  Deck whole(folder / "a.squall");
  Must(Rerecord(*whole.session, *whole.player, {whole.assets, *whole.compute}, folder / "b.squall",
                {.first_tick = 250, .last_tick = 400}));

  folder.Write("own/motors/unused.yaml", "radius: 4");
  for (const char* name : {"a.squall", "b.squall"}) {
    const Findings findings = Must(VerifyFile(folder / name, Against(scene)));
    EXPECT_EQ(findings.verdict, Verdict::kExact);
    EXPECT_TRUE(findings.changes.empty());
  }
  folder.Write("own/motors/used.yaml", "radius: 2");
  for (const char* name : {"a.squall", "b.squall"}) {
    EXPECT_EQ(Must(VerifyFile(folder / name)).verdict, Verdict::kExact);
    const Findings findings = Must(VerifyFile(folder / name, Against(scene)));
    EXPECT_EQ(findings.verdict, Verdict::kDifferent);
    EXPECT_EQ(findings.changes.at(0).path, "motors.wake.radius");
  }
}

TEST(Verify, AgainstARepaintedMaskFailsAndNamesTheModel) {
  const TempFolder folder;
  const auto paint = [&](float strength) {
    v1::ModelAsset fern = Must(BuiltinModel("fern"));
    for (v1::ModelPart& part : *fern.mutable_parts()) {
      std::vector<float> mask;
      for (const glm::vec3& position : Positions(part))
        mask.push_back(strength * std::clamp(position.y, 0.0F, 1.0F));
      SetAttribute(part, "_WIND_MASK", mask);
    }
    folder.Write("fern.sqmodel", EncodeModel(fern).bytes);
  };
  const std::string scene = fmt::format(
      "ambient: {{speed: strong}}\nmodels: {{fern: {{file: {}}}}}\ninstances: {{a: {{model: "
      "fern}}}}",
      Quote((folder / "fern.sqmodel").string()));
  paint(1);
  Lab lab(scene);
  lab.Record(folder / "a.squall");
  lab.Run(90);
  Must(lab.recorder().Seal());
  EXPECT_EQ(Must(VerifyFile(folder / "a.squall", Against(scene))).verdict, Verdict::kExact);

  paint(0.4F);
  const Findings findings = Must(VerifyFile(folder / "a.squall", Against(scene)));
  EXPECT_EQ(findings.verdict, Verdict::kDifferent);
  EXPECT_EQ(findings.gaps.at(0).path, "instances.a.vertices");
  EXPECT_EQ(findings.changes.at(0).path, "models.fern.asset");
}

TEST(Verify, AgainstAnotherSceneComparesEveryReceiver) {
  const TempFolder folder;
  const auto scene = [](int probes, int moved) {
    std::string text = "ambient: {speed: 6}\nprobes:\n";
    for (int i = 0; i < probes; ++i)
      text += fmt::format("  p{:03}: {{position: [{}, 0, 0]}}\n", i, i == moved ? 500 : i);
    return text;
  };
  Lab lab(scene(128, -1));
  lab.Record(folder / "a.squall");
  lab.Run(30);
  Must(lab.recorder().Seal());
  EXPECT_EQ(Must(VerifyFile(folder / "a.squall", Against(scene(129, -1)))).verdict,
            Verdict::kExact);
  EXPECT_EQ(Must(VerifyFile(folder / "a.squall", Against(scene(128, 1)))).gaps.at(0).path,
            "probes.p001.wind");
}

TEST(Verify, ASwirlShowsWithNoReceiverToFeelIt) {
  const TempFolder folder;
  const std::string scene =
      "volume: {cells: [8, 4, 8], center: [0, 0, 0]}\nmotors: {fan: {kind: vortex, direction: [0, "
      "1, 0], radius: 3}}";
  RecordSmallSession(folder / "a.squall", scene);
  EXPECT_FALSE(
      Must(VerifyFile(folder / "a.squall", Against(Replaced(scene, "[0, 1, 0]", "[0, -1, 0]"))))
          .passed());
}

TEST(Verify, ARecordedImportDoesNotBringTheOldModelBack) {
  const TempFolder folder;
  const auto model = folder.Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const std::string scene =
      "ambient: {speed: 9}\ninstances: {i: {model: m}}\nmodels: {m: {file: " + model.string() +
      "}}";
  Lab lab(scene);
  lab.Record(folder / "a.squall");
  Must(lab.Edit({"models.m.asset=" + lab.scene().authored.models().at("m").asset()}));
  lab.Run(60);
  Must(lab.recorder().Seal());
  EXPECT_EQ(Must(VerifyFile(folder / "a.squall", Against(scene))).verdict, Verdict::kExact);
  folder.Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 5 0\nf 1 2 3\n");
  const Findings findings = Must(VerifyFile(folder / "a.squall", Against(scene)));
  EXPECT_EQ(findings.verdict, Verdict::kDifferent);
  EXPECT_THAT(findings.unchecked, testing::IsEmpty());
}

TEST(Verify, ATrimmedSessionKeepsItsTimelineAboveTodaysValues) {
  const TempFolder folder;
  const std::string scene = Replaced(kSmallScene, "timeline: [",
                                     "timeline: [{at: 1, set: motors.wake.strength, to: 0}, ");
  RecordSmallSession(folder / "a.squall", scene);
  Deck whole(folder / "a.squall");
  Must(Rerecord(*whole.session, *whole.player, {whole.assets, *whole.compute}, folder / "b.squall",
                {.first_tick = 130, .last_tick = 250}));
  const auto verdict = [&](std::string_view from, std::string_view to) {
    return Must(VerifyFile(folder / "b.squall", Against(Replaced(scene, from, to)))).verdict;
  };
  EXPECT_EQ(verdict("kind: wake", "kind: wake, strength: 30"), Verdict::kExact);
  EXPECT_EQ(verdict("to: 0", "to: 20"), Verdict::kDifferent);
  EXPECT_EQ(verdict("kind: omni", "kind: omni, radius: 2"), Verdict::kDifferent);
}

TEST(Verify, ASessionFromOneBackEndVerifiesOnTheOther) {
  const TempFolder folder;
  for (const auto& [from, to] :
       {std::pair(Backend::kVulkan, Backend::kCpu), std::pair(Backend::kCpu, Backend::kVulkan)}) {
    RemoveDatabase(folder / "a.squall");
    Lab lab(kSmallScene, {.backend = from});
    lab.Record(folder / "a.squall");
    lab.Run(160);
    Must(lab.recorder().Seal());
    EXPECT_EQ(Must(VerifyFile(folder / "a.squall", {}, to)).verdict, Verdict::kExact);
  }
}

TEST(Diff, FindsTheEditAtWhichTwoSessionsPartAndHowFar) {
  const TempFolder folder;
  for (const int speed : {4, 7}) {
    Lab lab("ambient: {speed: 4, gust: {amount: 0}}\nprobes: {ear: {}}");
    lab.Record(folder / fmt::format("{}.squall", speed));
    lab.Run(20);
    Must(lab.Edit({"volume.decay=1"}));
    lab.Run(20);
    Must(lab.Edit({fmt::format("ambient.speed={}", speed)}));
    lab.Run(20);
    Must(lab.recorder().Seal());
  }
  const auto diff = [&](const char* other, double tolerance) {
    return Must(Diff(*Must(Session::Open(folder / "4.squall")),
                     *Must(Session::Open(folder / other)), tolerance));
  };
  EXPECT_EQ(diff("4.squall", 0).verdict, Verdict::kExact);
  EXPECT_EQ(diff("7.squall", 3.1).verdict, Verdict::kWithinTolerance);
  const Findings findings = diff("7.squall", 2.9);
  EXPECT_EQ(findings.verdict, Verdict::kDifferent);
  EXPECT_EQ(findings.divergence.value().tick, 41);
  EXPECT_EQ(DescribeEdit(findings.nearest_edit.value().edit), "ambient.speed=7");
  EXPECT_NEAR(findings.gaps.at(0).distance, 3, 1e-6);
}

TEST(Expectations, MeasureTheirRangeOfTime) {
  Lab lab(R"(
    ambient: {speed: 2, direction: [0, 0, -1], gust: {amount: 0}}
    probes: {ear: {}}
    timeline: [{at: 1, set: ambient.speed, to: 6}]
    expectations:
      a_mean: {probe: ear, from: 0.5, to: 1.49, at_least: 3.9, at_most: 4.1}
      b_always: {probe: ear, statistic: always, at_least: 1, at_most: 5}
      c_part: {probe: ear, part: z, statistic: min, to: 0.5, at_least: 0}
      d_late: {probe: ear, from: 1, to: 9, at_least: 100}
      e_broken: {probe: ear, statistic: always, to: 9, at_least: 3})");
  Expectations expectations;
  for (int tick = 0; tick <= 120; ++tick) {
    expectations.Observe(lab.world());
    lab.Run(1);
  }
  using Outcome = ExpectationResult::Outcome;
  const std::vector<ExpectationResult> results = expectations.Results();
  EXPECT_EQ(results.at(0).outcome, Outcome::kMet);
  EXPECT_NEAR(results.at(0).value, 4, 1e-6);
  EXPECT_EQ(results.at(1).summary,
            "worst wind of probes.ear from 0 s on is 6 m/s; it must be between 1 and 5");
  EXPECT_EQ(results.at(2).outcome, Outcome::kFailed);
  EXPECT_EQ(results.at(2).value, -2);
  EXPECT_EQ(results.at(3).outcome, Outcome::kNotReached);
  EXPECT_EQ(results.at(4).outcome, Outcome::kFailed);
}

}  // namespace
}  // namespace squall
