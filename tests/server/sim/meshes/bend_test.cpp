// From a scene, through the simulation, to vertices read back from the renderer's shader.

#include <cmath>
#include <numbers>

#include "common/assets/model.h"
#include "common/bend/rig.h"
#include "common/bend/sample.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/export/glb.h"
#include "tests/server/sim/meshes/read_back.h"
#include "tests/support/sketch.h"

namespace squall {
namespace {

using Vertices = std::vector<ReadVertex>;

constexpr double kPi = std::numbers::pi;

float MostMoved(const Vertices& vertices) {
  float most = 0;
  for (const ReadVertex& vertex : vertices) most = std::max(most, glm::length(vertex.moved()));
  return most;
}

float MostApart(const Vertices& a, const Vertices& b) {
  float most = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    most = std::max(most, glm::distance(a[i].position, b[i].position));
  }
  return most;
}

const ReadVertex& Top(const Vertices& vertices) {
  return *std::ranges::max_element(vertices, {}, [](const ReadVertex& one) { return one.rest.y; });
}

// Of how vertices have moved, about the mean of each set: 1 if the noise is the same.
double Likeness(const Vertices& a, const Vertices& b) {
  glm::dvec3 mean_a(0), mean_b(0);
  for (size_t i = 0; i < a.size(); ++i) {
    mean_a += a[i].moved() / static_cast<float>(a.size());
    mean_b += b[i].moved() / static_cast<float>(a.size());
  }
  double ab = 0, aa = 0, bb = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    const glm::dvec3 x = glm::dvec3(a[i].moved()) - mean_a, y = glm::dvec3(b[i].moved()) - mean_b;
    ab += glm::dot(x, y);
    aa += glm::dot(x, x);
    bb += glm::dot(y, y);
  }
  return ab / std::sqrt(aa * bb);
}

// The tips of a row of equal blades, whose movement differs by the noise alone.
Vertices Tips(Vertices vertices, float least_x = -1e9F, float most_x = 1e9F) {
  std::erase_if(vertices, [&](const ReadVertex& one) {
    return one.mask() < 0.99F || one.rest.x < least_x || one.rest.x > most_x;
  });
  return vertices;
}

class Bending : public testing::Test {
 protected:
  Bending() {
    Sketch row;
    for (int i = 0; i < 160; ++i) row.Card({0.25F * i - 20, 0, 0}, {0, 1, 0}, {0.05F, 0, 0}, 2, 1);
    folder_.Write("row.sqmodel", EncodeModel(row.Model()).bytes);
    folder_.Write("tree.sqmodel", EncodeModel(SketchTree()).bytes);
    folder_.Write("pole.sqmodel", EncodeModel(Sketch().Tube({}, {0, 4, 0}, 0.01F).Model()).bytes);
  }

  Lab Stage(const std::string& text) const {
    return Lab(Must(LoadSceneText(text, folder_ / "scene.yaml", Lab::Assets())));
  }
  // One instance, `a`, in gusts toward +X.
  Lab InWind(double speed, const std::string& model, const std::string& more = "") const {
    return Stage(fmt::format(
        "ambient: {{speed: {}}}\nmodels: {{m: {{{}}}}}\ninstances: {{a: {{model: m}}}}\n{}", speed,
        model, more));
  }
  Vertices Read(const Lab& lab, const std::string& name = "a") const {
    return shader_.Read(lab, name);
  }

  static constexpr const char* kRow =
      "file: row.sqmodel, preset: plant, bake: {roots: min_y}, sway: {amount: 0, variation: 0}";

  TempFolder folder_;
  ShaderReadBack shader_;
};

TEST_F(Bending, AMaskOfZeroNeverMoves) {
  for (const char* builtin : {"hair", "fur", "fern"}) {
    Lab lab = InWind(25, fmt::format("builtin: {}, sway: {{amount: 0}}", builtin));
    lab.Run(100);
    const Vertices vertices = Read(lab);
    int held = 0;
    for (const ReadVertex& vertex : vertices) {
      if (vertex.mask() != 0) continue;
      ++held;
      ASSERT_EQ(vertex.position, vertex.rest) << builtin;
    }
    EXPECT_GT(held, 20) << builtin;
    EXPECT_GT(MostMoved(vertices), 0.02) << builtin;
  }
}

TEST_F(Bending, WithNoStretchinessAVertexKeepsItsDistanceFromItsPivot) {
  Lab lab = InWind(25, "builtin: fern, sway: {amount: 0}, leaves: {stretchiness: 0, movement: 2}");
  lab.Run(100);
  const auto most_stretch = [&] {
    float most = 0;
    for (const ReadVertex& vertex : Read(lab)) {
      const glm::vec3 arm(vertex.bend.pivot);
      if (glm::length(arm) < 0.01F) continue;
      const float now = glm::distance(vertex.position, vertex.rest + arm);
      most = std::max(most, std::abs(now / glm::length(arm) - 1));
    }
    return most;
  };
  EXPECT_LT(most_stretch(), 0.001);
  ASSERT_OK(lab.Edit({"models.m.leaves.stretchiness=0.2"}));
  EXPECT_GT(most_stretch(), 0.02);
}

TEST_F(Bending, ASwaySpringHasThePeriodAndDecayOfTheClosedForm) {
  constexpr double kFrequency = 0.8, kDamping = 0.1;
  for (const int rate : {30, 120}) {
    Lab lab = InWind(
        3,
        fmt::format("file: pole.sqmodel, preset: rigid, sway: {{amount: 0.2, frequency: {}, "
                    "damping: {}, variation: 0, turbulence: 0}}",
                    kFrequency, kDamping),
        fmt::format("tick_rate: {}\ntimeline: [{{at: 1, set: ambient.speed, to: 0}}]", rate));
    lab.Run(rate);
    std::vector<double> xs, peak_times, peaks;
    for (int tick = 0; tick < 4 * rate; ++tick, lab.Run(1)) xs.push_back(Top(Read(lab)).moved().x);
    for (size_t i = 1; i + 1 < xs.size(); ++i) {
      if (xs[i] <= xs[i - 1] || xs[i] <= xs[i + 1]) continue;
      // The top of the parabola through the three.
      const double shift = (xs[i - 1] - xs[i + 1]) / (2 * (xs[i - 1] - 2 * xs[i] + xs[i + 1]));
      peak_times.push_back((static_cast<double>(i) + shift) / rate);
      peaks.push_back(xs[i] - (xs[i - 1] - xs[i + 1]) * shift / 4);
    }
    ASSERT_GE(peaks.size(), 2);
    const double root = std::sqrt(1 - kDamping * kDamping);
    EXPECT_NEAR((peak_times[1] - peak_times[0]) * kFrequency * root, 1, 0.02);
    EXPECT_NEAR(std::log(peaks[0] / peaks[1]) / (2 * kPi * kDamping / root), 1, 0.02);
  }
}

TEST_F(Bending, AChangeOfDensityDoesNotSlideTheNoise) {
  Lab lab = InWind(6, fmt::format("{}, leaves: {{density: 3, high_density: 3}}", kRow));
  lab.Run(100);
  const Vertices before = Tips(Read(lab));
  // Scaled about the origin, features 20 m out would slide by three times their size.
  ASSERT_OK(lab.Edit({"models.m.leaves.density=3.15", "models.m.leaves.high_density=3.15"}));
  EXPECT_GT(Likeness(before, Tips(Read(lab))), 0.99);
  ASSERT_OK(lab.Edit({"models.m.leaves.density=48", "models.m.leaves.high_density=48"}));
  EXPECT_LT(Likeness(before, Tips(Read(lab))), 0.3);
}

TEST_F(Bending, NeighboursShareTheirNoiseAgainTwoFlipsAfterAVortex) {
  Lab lab = Stage(fmt::format(R"(
volume: {{cells: [16, 4, 16], center: [0, 2, 0], decay: 5}}
motors: {{whirl: {{kind: vortex, direction: [0, 1, 0], radius: 6, strength: 60}}}}
models: {{m: {{{}, leaves: {{stretchiness: 1, movement: 0.1}}}}}}
instances: {{a: {{model: m, position: [-2, 0, 0]}}, b: {{model: m, position: [2, 0, 0]}}}})",
                              kRow));
  // The rows overlap, so these are the same places in the world.
  const auto likeness = [&] {
    return Likeness(Tips(Read(lab, "a"), -9.1F, 9.1F), Tips(Read(lab, "b"), -13.1F, 5.1F));
  };
  lab.Run(3600);
  EXPECT_LT(likeness(), 0.7);

  ASSERT_OK(lab.Edit(
      {"motors.whirl=", "volume.cells=[1, 1, 1]", "ambient.speed=8", "ambient.gust.amount=0"}));
  float fade = 0;
  for (int flips = 0; flips < 2;) {
    lab.Run(1);
    const float now = lab.Frame().instances(0).bend().fade();
    flips += now < std::exchange(fade, now) ? 1 : 0;
  }
  EXPECT_GT(likeness(), 0.99);
}

TEST_F(Bending, SpeedsInOneBinFlipOnOneTickAndTheBinBelowOnEveryOther) {
  const auto flips_at = [&](double speed) {
    Lab lab = InWind(speed, fmt::format("{}, leaves: {{flip_distance: 0.25}}", kRow));
    Must(lab.Edit({"ambient.gust.amount=0"}));
    lab.Run(300);
    std::vector<uint64_t> ticks;
    float fade = 0;
    for (int i = 0; i < 360; ++i) {
      const Vertices before = fade > 0.95F ? Read(lab) : Vertices();
      lab.Run(1);
      const float now = lab.Frame().instances(0).bend().fade();
      if (now >= std::exchange(fade, now)) continue;
      ticks.push_back(lab.world().tick());
      EXPECT_LT(MostApart(before, Read(lab)), 0.01) << "the flip shows";
    }
    return ticks;
  };
  const std::vector<uint64_t> slow = flips_at(0.8), slower = flips_at(0.7);
  EXPECT_GE(slow.size(), 8);
  EXPECT_EQ(slow, flips_at(1.3));
  EXPECT_NEAR(2.0 * slower.size(), slow.size(), 1);
  EXPECT_THAT(slower, testing::IsSubsetOf(slow));
}

TEST_F(Bending, InAGaleEachLeafStaysOnItsTwigAndTheFootStaysPut) {
  for (const char* mode : {"pivot", "vertex_color", "skeleton"}) {
    Lab lab = InWind(30, fmt::format("file: tree.sqmodel, mode: {}", mode));
    lab.Run(130);
    const Vertices vertices = Read(lab);
    int joined = 0;
    for (const ReadVertex& a : vertices) {
      if (a.rest.y < 1e-3F) {
        EXPECT_LT(glm::length(a.moved()), 1e-3) << mode;
      }
      for (const ReadVertex& b : vertices) {
        if (&a == &b || glm::distance(a.rest, b.rest) > 1e-5F) continue;
        joined += a.bend.piece.x != b.bend.piece.x ? 1 : 0;
        EXPECT_LT(glm::distance(a.position, b.position), 1e-3) << mode;
      }
    }
    EXPECT_GE(joined, 4) << "of leaves to twigs";
    EXPECT_GT(Top(vertices).moved().x, 0.5) << mode;
  }
}

TEST_F(Bending, NormalsStaySquareToABentBlade) {
  Lab lab = InWind(25, fmt::format("{}, leaves: {{flutter: 0, bend: 1, stretchiness: 0}}", kRow));
  ASSERT_OK(lab.Edit({"ambient.direction=[0, 0, 1]"}));
  lab.Run(200);
  const Vertices vertices = Read(lab);
  const ReadVertex &root = vertices[0], &tip = vertices[4];
  EXPECT_LT(glm::dot(tip.normal, tip.rest_normal), 0.97);
  EXPECT_NEAR(glm::dot(tip.normal, glm::normalize(tip.position - root.position)), 0, 0.01);
}

TEST_F(Bending, AMirroredTreeLeansDownwindDirectlyAndThroughAParent) {
  Lab lab = InWind(12, "file: tree.sqmodel", "actors: {mirror: {scale: [-1, 1, 1]}}");
  ASSERT_OK(lab.Edit(
      {"instances.b={model: m, scale: [-1, 1, 1]}", "instances.c={model: m, parent: mirror}"}));
  lab.Run(300);
  for (const char* name : {"a", "b", "c"}) {
    const Vertices vertices = Read(lab, name);
    EXPECT_GT(Top(vertices).moved().x, 0.3) << name;
    EXPECT_GT(glm::dot(vertices[0].normal, glm::normalize(vertices[0].rest)), 0.9) << name;
  }
}

TEST_F(Bending, ATreeLeansFurtherAtEachNamedSpeed) {
  float last = -1;
  for (const double speed : {0, 2, 6, 12, 25}) {
    Lab lab = InWind(speed, "builtin: conifer");
    ASSERT_OK(lab.Edit({"ambient.gust.amount=0", "models.m.sway.turbulence=0"}));
    lab.Run(900);
    const float lean = Top(Read(lab)).moved().x;
    EXPECT_GT(lean, std::exchange(last, lean) + 0.02F) << speed;
    EXPECT_NEAR(lean, lab.Frame().instances(0).sway().x(), 0.02 + 0.2 * lean);
  }
}

TEST_F(Bending, ADraughtOnOneSideOfALargeTreeShakesThatSideOnly) {
  Lab lab =
      InWind(0, "file: tree.sqmodel, preset: great_tree",
             "motors: {fan: {position: [3, 4, 0], direction: [0, 0, 1], radius: 2, strength: 90}}");
  lab.Run(60);
  float near = 0, far = 0;
  for (const ReadVertex& vertex : Read(lab)) {
    float& side = vertex.rest.x > 0 ? near : far;
    side = std::max(side, glm::length(vertex.moved()));
  }
  EXPECT_GT(near, 0.05);
  EXPECT_LT(far, near / 3);

  // Once the air has settled, the tree costs no more than any other.
  ASSERT_OK(lab.Edit({"motors.fan=", "volume.decay=5"}));
  EXPECT_GT(lab.Frame().instances(0).bend().zones_size(), 4);
  lab.Run(900);
  EXPECT_EQ(lab.Frame().instances(0).bend().zones_size(), 4);
}

TEST_F(Bending, HairOnARunnersJointStreamsBehindAsInAHeadwind) {
  const auto mean_move = [&](double wind, double metres) {
    Lab lab = Stage(fmt::format(R"(
ambient: {{speed: {}, direction: [0, 0, -1], gust: {{amount: 0}}}}
models: {{figure: {{builtin: figure}}, hair: {{builtin: hair, leaves: {{flutter: 0}}}}}}
actors: {{runner: {{model: figure, clip: idle, keys: [{{at: 0, position: [0, 0, 0]}}, {{at: 10, position: [0, 0, {}]}}]}}}}
instances: {{a: {{model: hair, parent: runner/head}}}})",
                                wind, metres));
    lab.Run(200);
    glm::vec3 sum(0);
    const Vertices vertices = Read(lab);
    for (const ReadVertex& vertex : vertices) sum += vertex.moved();
    return sum / static_cast<float>(vertices.size());
  };
  const glm::vec3 running = mean_move(0, 50);
  EXPECT_LT(running.z, -0.01);
  EXPECT_LT(glm::distance(running, mean_move(5, 0)), 1e-4);
}

TEST_F(Bending, NoChangeOfRateOrSpeedMakesAVertexJump) {
  for (const char* mode : {"pivot", "vertex_color", "skeleton"}) {
    Lab lab = InWind(6, fmt::format("builtin: bush, mode: {}", mode), "start_time: 1000");
    lab.Run(200);
    const auto next_move = [&](const std::vector<std::string>& edit) {
      const Vertices before = Read(lab);
      if (!edit.empty()) Must(lab.Edit(edit));
      lab.Run(1);
      return MostApart(before, Read(lab));
    };
    const float usual = next_move({});
    EXPECT_GT(usual, 0);
    for (const char* edit :
         {"models.m.sway.frequency=1.3", "models.m.branches.frequency=1.9",
          "models.m.waves.frequency=2.3", "models.m.leaves.flip_distance=3.1", "ambient.speed=7"}) {
      EXPECT_LT(next_move({edit}), 3 * usual) << mode << ": " << edit;
    }
  }
}

TEST_F(Bending, ACarriedBushLeansBackWithNoJump) {
  Lab lab = InWind(
      0, "builtin: bush",
      "actors: {cart: {keys: [{at: 0, position: [0, 0, 0]}, {at: 99, position: [99, 0, 0]}]}}");
  ASSERT_OK(lab.Edit({"instances.a.parent=cart"}));
  lab.Run(300);
  Vertices last = Read(lab);
  std::vector<float> moves;
  for (int step = 0; step < 100; ++step) {
    lab.Run(2);
    const Vertices now = Read(lab);
    moves.push_back(MostApart(std::exchange(last, now), now));
  }
  std::ranges::sort(moves);
  EXPECT_LT(moves.back(), 2 * moves[moves.size() / 2]);
  EXPECT_LT(lab.Frame().instances(0).sway().x(), -0.005);
}

TEST_F(Bending, ATeleportInStillAirChangesNoShape) {
  Lab lab = InWind(0, "builtin: bush", R"(
volume: {follow: cart}
actors: {cart: {}}
motors: {wake: {kind: wake, parent: cart}})");
  ASSERT_OK(lab.Edit({"instances.a.parent=cart"}));
  lab.Run(10);
  ASSERT_OK(lab.Edit({"actors.cart.position.x=1000"}));
  lab.Run(10);
  EXPECT_LT(MostMoved(Read(lab)), 1e-3);
}

TEST_F(Bending, AHundredKilometresAwayTheShapeIsTheSame) {
  const auto shape_at = [&](double x) {
    Lab lab = InWind(12, "builtin: bush", fmt::format("volume: {{center: [{}, 8, 0]}}", x));
    Must(lab.Edit({"ambient.gust.amount=0", fmt::format("instances.a.position.x={}", x)}, true));
    lab.Run(300);
    return Read(lab);
  };
  EXPECT_LT(MostApart(shape_at(0), shape_at(1e5)), 1e-4);
}

TEST_F(Bending, TwinsDifferFromEachOtherAndEachRepeats) {
  const auto twins = [&] {
    Lab lab = InWind(12, "builtin: bush");
    Must(lab.Edit({"instances.b={model: m}"}));
    lab.Run(200);
    return std::pair(Read(lab, "a"), Read(lab, "b"));
  };
  const auto [a, b] = twins();
  EXPECT_GT(MostApart(a, b), 0.02);
  EXPECT_EQ(MostApart(a, twins().first), 0);
}

TEST_F(Bending, TheCpuBendsAsTheShaderDoes) {
  Lab lab = InWind(20, "builtin: broadleaf");
  lab.Run(100);
  const Vertices vertices = Read(lab);
  const BentSamples samples = Must(BentSampler(Lab::Assets(), vertices.size())
                                       .Sample(lab.Frame(), lab.world().scene().effective()));
  for (size_t i = 0; i < vertices.size(); ++i) {
    ASSERT_LT(glm::distance(samples.instances.at("a")[i], glm::dvec3(vertices[i].position)), 1e-4);
  }
}

TEST_F(Bending, ABakedFileMovesAsTheModelThatItWasTunedOn) {
  for (const char* model : {"builtin: broadleaf, height: 4, sway: {frequency: 0.9}",
                            "builtin: hair", "builtin: bush, mode: vertex_color"}) {
    Lab tuned = InWind(12, model);
    const v1::Model& settings = tuned.world().scene().effective().models().at("m");
    const auto rig = Must(Rig::Load(Lab::Assets(), settings));
    folder_.Write("baked.glb", Must(WriteGlb(WithBake(rig->model(), rig->bake(), settings))));
    Lab baked = InWind(12, "file: baked.glb");
    EXPECT_EQ(tuned.Run(200), baked.Run(200)) << model;
    EXPECT_LT(MostApart(Read(tuned), Read(baked)), 1e-6) << model;
  }
}

}  // namespace
}  // namespace squall
