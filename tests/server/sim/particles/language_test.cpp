#include <rapidcheck.h>

#include "common/particles/program.h"
#include "tests/server/compute/every_backend.h"
#include "tests/server/sim/particles/swarms.h"

namespace squall {
namespace {

std::string MistakeIn(const std::string& update) {
  v1::Emitter emitter;
  emitter.set_update(update);
  const auto compiled = particles::Compile(emitter, {});
  const auto* const mistake = std::get_if<particles::Mistake>(&compiled);
  return mistake == nullptr ? "" : particles::Describe(*mistake);
}

TEST(ParticleLanguage, FunctionsGiveKnownValues) {
  const std::pair<const char*, glm::dvec3> cases[] = {
      {"vec3(1 + 2 * 3, (1 + 2) * 3, 7 / 2 - -1)", {7, 9, 4.5}},
      {"vec3(sin(x), cos(x), tan(x))", {std::sin(0.5), std::cos(0.5), std::tan(0.5)}},
      {"vec3(exp(x), log(x), pow(x, 3))", {std::exp(0.5), std::log(0.5), 0.125}},
      {"vec3(mod(-x, 2), fract(-3 * x), sqrt(8 * x))", {1.5, 0.5, 2}},
      {"vec3(atan(x, -x), atan(-1, x), degrees(PI))", {2.35619, -1.10715, 180}},
      {"mix(vec3(0, 2, 4), vec3(2), x).zyx", {3, 2, 1}},
      {"rotate(vec3(1, 0, 0), vec3(0, 1, 0), PI * x)", {0, 0, -1}},
      {"vec3(x <= 0.5, x < 0.5, x >= 0.6 || !(x != 0.5))", {1, 0, 1}},
      {"vec3(1 / (x - x), sqrt(-x), length(normalize(vec3(0))))", {0, 0, 0}}};
  for (const auto& [expression, expected] : cases) {
    // A particle's id keeps it from being worked out beforehand.
    const glm::dvec3 found = Evaluated(expression, "float x = 0.5 + id();");
    EXPECT_LT(glm::distance(found, expected), 4e-4) << expression;
  }
}

TEST(ParticleLanguage, WholeNumbersHaveExactRemaindersAndRoots) {
  Lab lab(kSmallVolume +
          Programmed("position = vec3(mod(id(), 41), sqrt(id() * id()), 0);", "", 3000));
  lab.Run(1);
  for (const auto& [id, place] : PlacesOf(lab))
    ASSERT_EQ(place, glm::dvec3((id - 1) % 41, id - 1, 0));
}

TEST(ParticleLanguage, AnAttributeCalledTagOutlastsANewProgram) {
  Lab lab(kSmallVolume + Programmed("position.x = tag;", "attribute float tag; tag = 3;"));
  lab.Run(1);
  Must(lab.Edit({"emitters.a.update='attribute float more; more += 1; position.x = tag + more;'"}));
  lab.Run(1);
  EXPECT_EQ(PlacesOf(lab).at(1).x, 4);
}

TEST(ParticleLanguage, ATurnedBoxWrapsAlongItsOwnSides) {
  Lab lab(
      kSmallVolume +
      "emitters: {a: {rate: 0, burst: 500, lifetime: 0, drag: 0, shape: box, extent: [20, 1, 2], "
      "rotation: [0, 90, 0], wrap: true, velocity: [3, 0, 3]}}");
  lab.Run(90);
  const glm::dvec3 span = ToVector(EmitterOf(lab).max()) - ToVector(EmitterOf(lab).min());
  EXPECT_NEAR(span.x, 2, 0.1);
  EXPECT_NEAR(span.z, 20, 0.5);
}

TEST(ParticleLanguage, EachParticleTakesItsOwnWayThroughConditionsLoopsAndReturns) {
  Lab lab(kSmallVolume + Programmed(R"(
    float grade(float n) {
      if (n < 1) return 10;
      for (int i = 0; i < 4; i++) if (i == n) return 20 + i;
      return 30;
    }
    position.x = grade(id());
    if (id() == 2) return;
    if (id() > 3) { position.y = 1; } else if (id() > 0) position.yz += vec2(2, 3);
    if (id() == 5) kill();)",
                                    "", 6));
  lab.Run(1);
  const std::map<int, glm::dvec3> expected = {
      {1, {10, 0, 0}}, {2, {21, 2, 3}}, {3, {22, 0, 0}}, {4, {23, 2, 3}}, {5, {30, 1, 0}}};
  EXPECT_EQ(PlacesOf(lab), expected);
}

TEST(ParticleLanguage, AMistakeHasItsLineColumnAndCause) {
  const std::pair<std::string, const char*> cases[] = {
      {"size = 1;\n  velocty.y = 2;",
       "line 2, column 3: velocty is not known (did you mean velocity?)"},
      {"size = 1\nsize = 2;", "line 1, column 9: expected ;"},
      {"size = position;", "line 1, column 6: a float cannot be given a vec3"},
      {"if (age) kill();", "column 5: this is a float, where a bool is needed"},
      {"while (true) {}", "there is no while"},
      {"for (int i = 0; i < age; i++) {}", "a loop needs a fixed count"},
      {"for (int i = 0; i < 1; i += 0) {}", "at most 64 rounds"},
      {"float f(float x) { return f(x); } size = f(1);", "only those above it"},
      {"float f(float x) { if (x > 1) return 1; } size = f(age);", "can end without returning"},
      {"velocity = wind(1);", "wind takes (vec3), and not (float)"},
      {"float k = 2; float f() { return k; } size = f();", "a function cannot see k"},
      {"float f() { return 1; } float f() { return 2; }", "there is already such a f"},
      {"if (emitter.shape == \"bx\") kill();", "no setting can be both"},
      {"dt = 1;", "only a variable or an attribute"},
      {"size = position.w;", "a vec3 has no w"},
      {"size = emitter.glow;", "no setting that a program can read"},
      {"size = _Random();", "there is no function _Random"},
      {"param float age = 1;", "already taken"},
      {"size = " + std::string(5000, '(') + "1;", "nested over"},
      {std::string(70'000, ' '), "at most 64 KiB"},
      {"for (int i = 0; i < 60; i++) for (int j = 0; j < 60; j++) size = sin(size);",
       "the limit is 4096"}};
  for (const auto& [source, cause] : cases)
    EXPECT_THAT(MistakeIn(source), testing::HasSubstr(cause)) << source.substr(0, 80);
}

TEST(ParticleLanguage, AnyDamageToAProgramIsAMistakeInItAndNeverACrash) {
  const Lab lab("emitters: {a: {preset: crabs}}");
  const std::string whole = lab.world().scene().effective().emitters().at("a").update();
  EXPECT_TRUE(rc::check([&] {
    v1::Emitter emitter = lab.world().scene().effective().emitters().at("a");
    const auto place = rc::gen::resize(100, rc::gen::inRange<size_t>(0, whole.size()));
    emitter.mutable_update()->replace(*place, *rc::gen::inRange(0, 30), whole.substr(*place, 9));
    const auto compiled = particles::Compile(emitter, {});
    if (const auto* mistake = std::get_if<particles::Mistake>(&compiled))
      RC_ASSERT(mistake->place.program == "update");
  }));
}

TEST(ParticleLanguage, ABadEditIsRefusedAndTheOldProgramRunsOn) {
  Lab lab(kSmallVolume + "actors: {hero: {}}\n" +
          Programmed("param float pace = 2; velocity.x = pace + actor_position(\"hero\").y;"));
  EXPECT_THAT(lab.Edit({"emitters.a.update='size = ;'"}),
              FailsWith("emitters.a.update has a mistake at line 1, column 8"));
  EXPECT_THAT(lab.Edit({"emitters.a.params.pase=1"}), FailsWith("did you mean pace"));
  EXPECT_THAT(lab.Edit({"emitters.a.params.pace=[1, 2]"}), FailsWith("it must have 1"));
  EXPECT_THAT(lab.Edit({"emitters.a.update='emit(\"b\");'"}), FailsWith("there is no emitter b"));
  EXPECT_THAT(lab.Edit({"actors.hero="}), FailsWith("names actors.hero at line 1"));
  lab.Run(1);
  EXPECT_EQ(MeanVelocityOf(lab).x, 2);
}

TEST(ParticleLanguage, AParameterChangesAtOnceAndNeedsNoNewCode) {
  Lab lab(
      kSmallVolume +
      Programmed("param float pace = 2; param vec3 way = vec3(0, 1, 0); velocity = way * pace;"));
  const auto code = [&] {
    const v1::Emitter& emitter = lab.world().scene().effective().emitters().at("a");
    return std::get<particles::Program>(particles::Compile(emitter, {})).update.ToGlsl();
  };
  const std::string before = code();
  Must(lab.Edit({"emitters.a.params.pace=5", "emitters.a.params.way=[1, 0, 2]"}));
  lab.Run(1);
  EXPECT_EQ(MeanVelocityOf(lab), glm::dvec3(5, 0, 10));
  EXPECT_EQ(code(), before);
  Must(lab.Edit({"emitters.a.params.pace="}));
  lab.Run(1);
  EXPECT_EQ(MeanVelocityOf(lab), glm::dvec3(2, 0, 4));
}

TEST(ParticleLanguage, ParticlesCarryOnUnderANewProgramWithTheAttributesThatItKeeps) {
  Lab lab(kSmallVolume +
          Programmed("attribute float gone; attribute float n; gone = 3; n += 1; position.x = 4;"));
  lab.Run(10);
  Must(
      lab.Edit({"emitters.a.update='attribute float fresh = 7; attribute float n; velocity = "
                "vec3(0, n, fresh);'"}));
  lab.Run(1);
  EXPECT_EQ(MeanVelocityOf(lab), glm::dvec3(0, 10, 7));
  EXPECT_EQ(PlacesOf(lab).at(1).x, 4);
}

TEST(ParticleLanguage, OneThatReachesTheClampIsRemovedAndCounted) {
  Lab lab(kSmallVolume +
          Programmed("if (id() < 3) size *= 1e9;", "if (id() == 9) size = 1e18 * 1e18;", 10));
  lab.Run(5);
  EXPECT_EQ(EmitterOf(lab).count(), 6);
  EXPECT_EQ(EmitterOf(lab).overflowed(), 4);
}

// In a form, F stands for a float, V for a vec3 and B for a condition.
std::string RandomText(char type, int depth) {
  static const std::map<char, std::vector<std::string>> leaves = {
      {'F',
       {"0", "1", "-3", "1e18", "1e-18", "3e-10", "7e11", "age", "dt", "p", "q", "id()", "random()",
        "v.y"}},
      {'V', {"position", "v", "vec3(p, q, 0)", "random_direction()"}},
      {'B', {"p < q", "id() > 20"}}};
  static const std::map<char, std::vector<std::string>> forms = {
      {'F', {"(F + F)",     "(F - F)",          "(F * F)",
             "(F * F * F)", "(F / F)",          "(F / (p - p))",
             "sqrt(F)",     "sqrt(-abs(F))",    "pow(F, F)",
             "exp(F)",      "log(F)",           "sin(F)",
             "atan(F, F)",  "mod(F, F)",        "min(F, F)",
             "floor(F)",    "hash(F)",          "(B ? F : F)",
             "length(V)",   "ground_height(V)", "smoothstep(F, F, F)"}},
      {'V',
       {"(V * F)", "(V - V)", "cross(V, V)", "normalize(V)", "noise(V)", "curl(V)", "wind(V)",
        "vortical_wind(V)", "nearest_actor(V)", "vec3(F, F, F)"}},
      {'B', {"F < F", "F == F", "(B && B)", "!(B)"}},
      {'S',
       {"p = F;", "q = clamp(F, -9e17, 9e17);", "v = clamp(V, -9e17, 9e17);",
        "if (B) { S } else { S }", "if (B && random() < 0.1) kill();"}}};
  const auto pick = [](const auto& choices) {
    return *rc::gen::resize(100, rc::gen::elementOf(choices));
  };
  if (type == 'S' && depth <= 0) return "p = q;";
  std::string text;
  for (const char letter : pick((depth <= 0 ? leaves : forms).at(type)))
    text += forms.contains(letter) ? RandomText(letter, depth - 1) : std::string(1, letter);
  return text;
}

TEST(ParticleLanguage, RandomProgramsGiveTheSameBitsOnEveryBackEnd) {
  std::vector<std::unique_ptr<Compute>> backends;
  for (const std::string& name : EveryBackendName()) {
    if (!name.ends_with("_2")) backends.push_back(OpenNamedBackend(name, false));
  }
  const Lab base(R"(
    ambient: {speed: 6}
    terrain: {hills: true, lift: 0}
    volume: {cells: [6, 6, 6], center: [0, 2, 0]}
    motors: {fan: {strength: 90}}
    actors: {hero: {position: [1, 0, 0]}}
    emitters:
      a: {rate: 0, burst: 40, shape: sphere, extent: 5, drag: 0, spawn: "attribute float p; attribute float q;
          attribute vec3 v; p = pow(10, random(-19, 17)); q = random(-2, 2); v = position * p;"}
      b: {rate: 0, burst: 5, shape: box, vortical: {radius: 3, around: 2, outward: 1}})");
  int cases = 0;
  EXPECT_TRUE(rc::check([&] {
    std::string source;
    for (int i = 0; i < 4; ++i) source += RandomText('S', 3 + i % 2) + '\n';
    v1::Scene scene = base.scene().authored;
    scene.mutable_emitters()->at("a").set_update(source);
    RC_PRE(MistakeIn("attribute float p; attribute float q; attribute vec3 v;" + source).empty());
    // A driver takes a while over each, so it gets one in four.
    std::set<uint64_t> hashes;
    for (const auto& compute :
         std::span(backends).first(backends.size() - (cases++ % 4 == 0 ? 0 : 1))) {
      const auto world =
          Must(World::Create(scene, base.scene().library, {Lab::Assets(), *compute}));
      uint64_t all = 0;
      for (int tick = 0; tick < 4; ++tick) {
        Must(world->Step());
        all += world->hash();
      }
      hashes.insert(all);
      RC_LOG() << compute->device() << ' ' << all << '\n';
    }
    RC_LOG(source);
    RC_ASSERT(hashes.size() == 1U);
  }));
}

}  // namespace
}  // namespace squall
