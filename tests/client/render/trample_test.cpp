#include "client/render/trample_map.h"
#include "tests/server/compute/every_backend.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall::render {
namespace {

// What the plants on a frame's field are told.
class Marks {
 public:
  explicit Marks(const Lab& lab)
      : state_(lab.Frame().trample()),
        swings_(static_cast<float>(lab.world().scene().effective().trample().swings())) {}

  // The underside's height, the lean, and its way.
  glm::vec4 At(double x, double z) const {
    const glm::ivec2 cell(glm::floor(glm::dvec2(x, z) / state_.cell_size()));
    return TrampleAt(TrampleCells(state_, false), state_, swings_, cell.x - state_.first_x(),
                     cell.y - state_.first_z());
  }
  // As shaders/render/trample.glsl has it, for grass 0.5 m high.
  float PressAt(double x, double z) const {
    return At(x, z).y * kernel::Saturate((0.5F - At(x, z).x) / 0.3F);
  }
  const v1::TrampleState& state() const { return state_; }

 private:
  v1::TrampleState state_;
  float swings_;
};

std::string Passing(const std::string& colliders, double seconds = 1, double height = 0) {
  return kSmallVolume + fmt::format(
                            "trample: {{enabled: true, cells: 128}}\nactors: {{a: {{colliders: "
                            "[{0}], keys: [{{at: 0, position: [-5, {2}, 0]}}, "
                            "{{at: {1}, position: [5, {2}, 0]}}]}}}}\n",
                            colliders, seconds, height);
}

TEST(Trampling, AWalkersTrailOvershootsAndSettlesInTheSetTimeAtAnyTickRate) {
  for (const int rate : {30, 60, 120}) {
    Lab lab(kSmallVolume + fmt::format("tick_rate: {}", rate) + R"(
trample: {enabled: true, cells: 64, settle: 2}
models: {m: {builtin: figure}}
actors: {a: {model: m, clip: walk, keys: [{at: 0, position: [0, 0, -1.2]}, {at: 3, position: [0, 0, 2.4]}]}})");
    int last_held = 0, last_moving = 0;
    float least = 0;
    for (int tick = 1; tick <= 4 * rate; ++tick) {
      lab.Run(1);
      const Marks marks(lab);
      if (marks.At(0.1, 0).y > 0.9999 && marks.At(0.1, 0).x < 0.5) last_held = tick;
      if (marks.PressAt(0.1, 0) != 0) last_moving = tick;
      least = std::min(least, marks.PressAt(0.1, 0));
      for (int i = 0; i < marks.state().held_size(); ++i)
        ASSERT_LE(marks.state().fading(i), marks.state().held(i)) << "an age is negative";
    }
    EXPECT_NEAR(Noted("settles in", 1.0 * (last_moving + 1 - last_held) / rate), 2, 0.1);
    EXPECT_LT(Noted("overshoot", least), -0.15);
  }
}

TEST(Trampling, PlantsLeanAwayFromTheTrailAndNotUnderWhatPassesOverThem) {
  Lab low(Passing("{radius: 0.3}", 1, 0.3)), high(Passing("{radius: 0.3}", 1, 1.8));
  low.Run(31);
  high.Run(31);
  EXPECT_NEAR(Marks(low).At(0, 0.06).x, 0.3 - std::sqrt(0.09 - 0.0625 * 0.0625), 0.005);
  EXPECT_GT(Marks(low).At(-0.5, 0.2).w, 0.8);
  EXPECT_LT(Marks(low).At(-0.5, -0.2).w, -0.8);
  const Marks over(high);
  EXPECT_NEAR(over.At(0, 0.06).x, 1.5, 0.01);
  for (int cell = -8; cell <= 8; ++cell) EXPECT_EQ(over.PressAt(0, cell / 8.0), 0);
}

TEST(Trampling, EveryShapeLeavesNoGapsHoweverFast) {
  for (const char* shape : {"{radius: 0.05}", "{radius: 0.05, end: [0, 0.1, 0.4]}",
                            "{shape: box, size: [0.02, 0.1, 0.5]}", "{shape: ellipsoid, size: 0.3}",
                            "{shape: model, model: boat, rotation: [0, 30, 0]}"}) {
    Lab lab(Passing(shape, 0.1) + "models: {boat: {builtin: boat}}");
    lab.Run(6);
    const Marks marks(lab);
    for (int cell = -24; cell < 38; ++cell)
      ASSERT_LT(marks.At(cell / 8.0, 0.06).x, 0.1) << shape << cell;
    EXPECT_EQ(marks.At(0, 2).y, 0) << shape;
  }
}

TEST(Trampling, ADeeperTouchOverridesAtOnceAndAShallowerOneWaits) {
  Lab lab(kSmallVolume +
          "trample: {enabled: true, cells: 64, settle: 2}\nactors: {a: {colliders: [{shape: box, "
          "size: 1}], position: [0, 0.5, 0]}}");
  lab.Run(1);
  Must(lab.Edit({"actors.a.position.y=1.5"}, true));
  // The mark is 2 m deep, and takes 1 s to fade up to 1 m.
  lab.Run(58);
  EXPECT_NEAR(Marks(lab).At(0, 0).x, 0, 1e-4);
  lab.Run(4);
  EXPECT_NEAR(Marks(lab).At(0, 0).x, 1, 1e-4);
  Must(lab.Edit({"actors.a.position.y=1.4"}, true));
  lab.Run(1);
  EXPECT_NEAR(Marks(lab).At(0, 0).x, 0.9, 1e-4);
}

TEST(Trampling, NothingVibratesBetweenTwoFeetInEitherOrder) {
  const std::string left = "{radius: 0.15, position: [0, 0.15, -0.14]}",
                    right = "{radius: 0.16, position: [0, 0.16, 0.14]}";
  Lab one(Passing(left + ',' + right)), other(Passing(right + ',' + left));
  one.Run(50);
  other.Run(50);
  EXPECT_TRUE(Marks(one).state().SerializeAsString() == Marks(other).state().SerializeAsString());
  one.Run(250);
  const Marks standing(one);
  EXPECT_GT(standing.PressAt(5, 0), 0.9);
  for (int tick = 0; tick < 5; ++tick) {
    one.Run(1);
    EXPECT_TRUE(Marks(one).state().SerializeAsString() == standing.state().SerializeAsString());
  }
}

TEST(Trampling, NothingPopsUnderAnIdlingFigureThatIsFollowed) {
  const auto largest_jump = [](const std::string& hold) {
    Lab lab(kSmallVolume +
            "trample: {enabled: true, cells: 32, settle: 1, follow: a, hold: " + hold + R"(}
models: {m: {builtin: figure}}
actors: {a: {model: m, clip: idle, loop: true, keys: [{at: 0, position: [0, 0, 0]}, {at: 0.2, position: [0.15, 0, 0]},
  {at: 0.5, position: [0.15, 0, 0]}, {at: 0.7, position: [0, 0, 0]}, {at: 1, position: [0, 0, 0]}]}})");
    lab.Run(60);
    float largest = 0;
    for (int tick = 0; tick < 120; ++tick) {
      const Marks before(lab);
      lab.Run(1);
      const Marks after(lab);
      for (int i = 0; i < 144; ++i) {
        const glm::dvec2 at = glm::dvec2(glm::ivec2(i % 12, i / 12) - 6) / 8.0;
        largest =
            std::max(largest, std::abs(after.PressAt(at.x, at.y) - before.PressAt(at.x, at.y)));
      }
    }
    return largest;
  };
  EXPECT_LT(Noted("largest jump", largest_jump("0.6")), 0.05);
  EXPECT_GT(Noted("without the hold", largest_jump("0")), 0.05);
}

TEST(Trampling, ATrailStaysInPlaceAsTheFieldScrollsOverASlope) {
  Lab lab(kSmallVolume +
          R"(terrain: {hills: true, height: 30, hill_size: 100, position: [1e5, 500, 0]}
trample: {enabled: true, cells: 128, settle: 100, follow: a}
actors: {a: {colliders: [{radius: 0.3, position: [0, 0.5, 0]}], keys: [{at: 0, position: [99995, 0, 0]}, {at: 3, position: [100025, 0, 0]}]}})");
  lab.Run(40);
  const glm::vec4 mark = Marks(lab).At(1e5, 0.06);
  EXPECT_NEAR(mark.x, 0.2, 0.03);
  const int first = Marks(lab).state().first_x();
  lab.Run(20);
  EXPECT_GT(Marks(lab).state().first_x(), first + 20);
  EXPECT_EQ(Marks(lab).At(1e5, 0.06).x, mark.x);
  lab.Run(60);
  // That slot now holds the ground 16 m on, where nothing has been.
  EXPECT_EQ(Marks(lab).At(1e5 + 16, 0.06).x, 2);
}

TEST(Trampling, ATeleportLeavesNoTrailAndParticlesStamp) {
  Lab lab(kSmallVolume + R"(trample: {enabled: true, cells: 128}
actors: {a: {colliders: [{}], position: [-2, 0, 0]}}
emitters: {ball: {rate: 0, burst: 1, drag: 0, position: [0, 0, 1], velocity: [0, 0, 60], trample: 0.1}})");
  lab.Run(1);
  Must(lab.Edit({"actors.a.position.x=2"}, true));
  lab.Run(3);
  const Marks marks(lab);
  EXPECT_EQ(marks.PressAt(0, 0), 0);
  EXPECT_NEAR(marks.PressAt(2, 0), 1, 1e-5);
  for (int cell = 8; cell < 36; ++cell) EXPECT_GT(marks.PressAt(0, cell / 8.0), 0.9);
}

TEST(Trampling, AnActorThatHasCrumbledAwayLetsThePlantsUp) {
  Lab lab(kSmallVolume + R"(trample: {enabled: true, cells: 64, settle: 1}
models: {boat: {builtin: boat}}
actors: {a: {model: boat}}
disintegrations: {d: {actor: a, duration: 1}})");
  lab.Run(55);
  EXPECT_GT(Marks(lab).PressAt(0, 0), 0.9);
  lab.Run(75);
  EXPECT_EQ(Marks(lab).PressAt(0, 0), 0);
}

TEST(Trampling, EveryBackEndAndASaveGiveTheSameBits) {
  const std::string scene =
      Passing("{end: [0.3, 0.5, 0.2]}, {shape: box, rotation: [20, 30, 0]}, {shape: ellipsoid}") +
      "terrain: {hills: true}";
  Lab lab(scene);
  Must(lab.Edit({"trample.follow=a"}));
  lab.Run(20);
  const v1::WorldState saved = lab.world().Save();
  const uint64_t hash = lab.Run(200);
  for (const char* name : {"plain_2", "vulkan"}) {
    const auto compute = OpenNamedBackend(name, false);
    const auto world = Must(World::Restore(saved, lab.scene().library, {Lab::Assets(), *compute}));
    for (int tick = 0; tick < 200; ++tick) Must(world->Step());
    EXPECT_EQ(world->hash(), hash) << name;
  }
}

}  // namespace
}  // namespace squall::render
