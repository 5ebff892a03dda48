#include "common/scene/yaml/reader.h"

#include <rapidcheck.h>

#include "common/base/files.h"
#include "common/scene/access.h"
#include "common/scene/library.h"
#include "common/scene/yaml/writer.h"
#include "tests/support/support.h"

namespace squall {
namespace {

using testing::HasSubstr;

std::string Authored(std::string_view text) {
  return FormatValue(GroupToValue(Must(ParseScene(text)).authored));
}

TEST(Reader, TakesAFileAsPeopleSaveIt) {
  const std::string plain =
      "ambient: {speed: 6}\nmotors:\n  Fan: {kind: omni, radius: 2.5, loop: true}\n";
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : plain) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  const std::string json =
      "{\n\t\"motors\": {\"Fan\": {\"loop\": true, \"radius\": 2.5, \"kind\": \"omni\"}},\n"
      "\t\"ambient\": {\"speed\": 6}\n}";
  const std::string merged =
      "motors: {Fan: {<<: {kind: omni, radius: 9}, radius: +2.50, loop: on}}\nambient: {speed: 6.}";
  const std::vector<std::string> spellings = {
      little,
      big,
      "# Old Mac\rambient: {speed: 6}\rmotors:\r  Fan: {kind: omni, radius: 2.5, loop: true}\r",
      "\xEF\xBB\xBF" + plain,
      "---\n" + plain + "probes:\nactors: {}\n...\n",
      "AMBIENT: {Speed: Breezy}\r\nMotors:\r\n  Fan: {Kind: OMNI, radius: '25e-1', loop: Yes}\r\n",
      json,
      merged};
  for (const std::string& text : spellings) EXPECT_EQ(Authored(text), Authored(plain)) << text;
}

TEST(Reader, KeepsNamesAndPathsAsText) {
  const v1::Scene scene = Must(ParseScene("actors: {007: , 1e3: }\nprobes: {null: {parent: 007}}\n"
                                          "models: {m: {file: art\\oak.glb}}"))
                              .authored;
  EXPECT_THAT(SortedNames(scene.actors()), testing::ElementsAre("007", "1e3"));
  EXPECT_EQ(scene.probes().at("null").parent(), "007");
  EXPECT_EQ(scene.models().at("m").file(), "art/oak.glb");
}

TEST(Reader, ListsEveryProblemWithItsLine) {
  const absl::Status refused = ParseScene(
                                   "ambient: {speed: brezy}\n"
                                   "motors:\n"
                                   "  fan:\n"
                                   "    Radius: 2,5\n"
                                   "    parent: her\n"
                                   "    strenght: 3\n"
                                   "  fan: {}\n"
                                   "actors: {hero: {scale: [1, 0, 1]}}\n"
                                   "volume: {cells: [256, 256, 256], decay: .inf}\n",
                                   "a.yaml")
                                   .status();
  for (const char* line :
       {"a.yaml:1: ambient.speed is brezy", "did you mean breezy?",
        "a.yaml:4: motors.fan.radius is \"2,5\"; write decimals with a point",
        "a.yaml:5: motors.fan.parent is her, but there is no actors.her (did you mean hero?)",
        "a.yaml:6: motors.fan.strenght is not a known key (did you mean strength?)",
        "a.yaml:7: motors.fan is given twice; the first is on line 3",
        "a.yaml:8: actors.hero.scale", "a.yaml:9: volume.cells makes 16777216 cells",
        "a.yaml:9: volume.decay is .inf; it must be a number between 0 and 20 1/s"}) {
    EXPECT_THAT(MessageOf(refused), HasSubstr(line));
  }
}

TEST(Reader, RefusesWhatCannotWork) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"motors: {a: {radius: 2,5}}", "decimals with a point"},
      {"motors: {a: {position: [1,5, 2, 3]}}", "three numbers"},
      {"seed: 1\nSeed: 2", "given twice"},
      {"seed: 1.5", "whole"},
      {"version: 2\nwonders: {}", "needs a newer Squall"},
      {"actors: {a: {parent: b}, b: {parent: a}}", "ride on itself"},
      {"actors: {a: {keys: [{position: [0, 0, 0]}]}}", "actors.a.keys[0].at must be given"},
      {"actors: {a/b: {}}", "names a joint"},
      {"models: {m: {}}", "either a file or a builtin"},
      {"models: {m: {builtin: fern, asset: abc}}", "not a known key"},
      {"motors: {a: {preset: fun}}", "did you mean fan?"},
      {"timeline: [{at: 1, set: seed, to: 2}]", "cannot change seed"},
      {"timeline: [{at: 1, set: ambient.speed, to: -1}]",
       "timeline[0] cannot happen: ambient.speed is -1"},
      {"timeline: [{at: 2, spawn: probes.p}, {at: 1, remove: probes.p}]",
       "timeline[1] cannot happen"},
      {"expectations: {e: {at_least: 1}}", "either a probe or an instance"},
      {"seed: 1\n---\nseed: 2", "more than one"},
      {"- 1", "must hold keys"},
      {"motors: {a: [", "not valid YAML"},
      {"motors: {caf\xE9: {}}", "UTF-8"},
      {"a: &a [*a]", "holds itself"},
      {std::string(100, '[') + std::string(100, ']'), "more than 64 deep"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(ParseScene(text), FailsWith(message)) << text;
}

TEST(Reader, BoundsWhatAliasesExpandTo) {
  std::string text = "a0: &a0 " + std::string(1000, 'x') + '\n';
  for (int i = 1; i < 30; ++i) text += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n", i, i - 1);
  EXPECT_THAT(ParseScene(text), FailsWith("with its aliases expanded"));
}

TEST(Reader, LayersOwnValuesOverPresetsOverDefaults) {
  const TempFolder folder;
  folder.Write("art/motors/gale.yaml", "strength: 70\nradius: 4\nposition: [1, 2, 3]");
  folder.Write("art/models/oak.yaml", "file: ../oak.glb\nsway: {amount: 0.1}");
  const LoadedScene loaded = Must(ReadSceneFile(folder.Write(
      "s.yaml",
      "presets: [art]\nmotors: {m: {preset: gale, radius: 5, position: [0, 9, 0]}}\n"
      "models: {a: {preset: oak, sway: {damping: 1}}, b: {preset: oak, builtin: fern}}")));
  const v1::Scene scene = ResolveScene(loaded.authored, loaded.library);
  const auto value = [&](const char* path) { return FormatValue(Must(GetValue(scene, path))); };
  EXPECT_EQ(value("motors.m.radius"), "5");
  EXPECT_EQ(value("motors.m.strength"), "70");
  EXPECT_EQ(value("motors.m.shape"), "sphere");
  EXPECT_EQ(value("motors.m.position"), "[0, 9, 0]");
  EXPECT_EQ(value("models.a.file"), "art/oak.glb");
  EXPECT_EQ(value("models.a.sway.amount"), "0.1");
  EXPECT_EQ(value("models.a.sway.damping"), "1");
  EXPECT_EQ(value("models.b.file"), "null");

  folder.Write("art/motors/gale.yaml", "strength: 70\nradius: -4");
  EXPECT_THAT(ReadSceneFile(folder / "s.yaml"), FailsWith("gale.yaml:2: motors.gale.radius is -4"));
}

TEST(Reader, SplitsAnAssignment) {
  EXPECT_EQ(FormatValue(Must(ParseAssignment("a.b=[1, 2, 3]")).set()), "[1, 2, 3]");
  EXPECT_EQ(Must(ParseAssignment("models.m.file=a: b #1=2.glb")).set().string_value(),
            "a: b #1=2.glb");
  EXPECT_EQ(Must(ParseAssignment("probes.\"a=b\".parent=c")).path(), "probes.\"a=b\".parent");
  EXPECT_TRUE(Must(ParseAssignment("motors.fan=")).remove());
  EXPECT_THAT(ParseAssignment("motors.fan"), FailsWith("PATH=VALUE"));
}

TEST(Writer, GivesEachEntityAndKeyALine) {
  const std::string text =
      "seed: 7\n"
      "ambient: {speed: calm, gust: {amount: 0}}\n"
      "actors:\n"
      "  axe:\n"
      "    scale: 2\n"
      "    keys:\n"
      "      - {at: 0, position: [-12, 3, 0]}\n"
      "      - {at: 1.5, ease: step}\n"
      "motors:\n"
      "  \"a b\": {kind: wake, parent: axe}\n"
      "  plain: {}\n"
      "timeline:\n"
      "  - {at: 5, set: motors.plain.strength, to: 0}\n";
  EXPECT_EQ(WriteSceneYaml(Must(ParseScene(text)).authored), text);
}

TEST(Writer, WhatItWritesReadsBackExactly) {
  const std::vector<std::string> pieces = {
      "a", "B",  "0",    "1e3", ".", " ", "\"", "'", "\\", "#", ": ", "-",        "~",
      "é", "风", "null", "<<",  "{", "]", ",",  "*", "&",  "%", "no", "\xC2\x85", "\xE2\x80\xA8"};
  EXPECT_TRUE(rc::check([&] {
    std::string name = *rc::gen::elementOf(pieces);
    for (int i = *rc::gen::inRange(0, 4); i > 0; --i) name += *rc::gen::elementOf(pieces);
    const double number =
        std::ldexp(*rc::gen::arbitrary<int32_t>() / 3.0, -*rc::gen::inRange(8, 80));
    v1::Scene scene;
    (*scene.mutable_actors())[name].mutable_position()->set_x(number);
    (*scene.mutable_probes())[name].set_parent(name);
    v1::TimelineEntry& entry = *scene.add_timeline();
    entry.set_at(1);
    entry.set_set(JoinPath("probes", name) + ".position");
    *entry.mutable_to() = VectorValue({number, 0, 1});
    RC_ASSERT(Authored(WriteSceneYaml(scene)) == FormatValue(GroupToValue(scene)));
  }));
}

}  // namespace
}  // namespace squall
