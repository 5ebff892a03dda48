#include <glm/geometric.hpp>
#include <vector>

#include "client/render/motor_outline.h"
#include "client/render/slice_atlas.h"
#include "tests/client/render/studio.h"

namespace squall::render {
namespace {

// 8 x 4 x 6 cells of 1 m, around the Y axis.
void AddVolume(v1::Frame& frame) {
  v1::VolumeBox& volume = *frame.mutable_volume();
  Store({-4, 0, -3}, *volume.mutable_origin());
  volume.set_cell_size(1);
  volume.set_cells_x(8);
  volume.set_cells_y(4);
  volume.set_cells_z(6);
}

// Still air, but for `wind` in cells (1..2, 2..3) of the layer.
v1::Slice& AddSlice(v1::Frame& frame, v1::Axis axis, uint32_t layer, const glm::vec3& wind) {
  v1::Slice& slice = *frame.add_slices();
  slice.set_axis(axis);
  slice.set_layer(layer);
  slice.set_width(axis == v1::AXIS_X ? 4 : 8);
  slice.set_height(axis == v1::AXIS_Z ? 4 : 6);
  for (uint32_t y = 0; y < slice.height(); ++y) {
    for (uint32_t x = 0; x < slice.width(); ++x) {
      const bool windy = (x == 1 || x == 2) && (y == 2 || y == 3);
      for (int i = 0; i < 3; ++i) slice.add_wind(windy ? wind[i] : 0);
    }
  }
  return slice;
}

v1::MotorState MotorOf(v1::Motor::Kind kind, v1::Motor::Shape shape, float strength = 10) {
  v1::MotorState motor;
  motor.set_name("fan");
  motor.set_kind(kind);
  motor.set_shape(shape);
  motor.set_start_radius(shape == v1::Motor::CONE ? 0 : 1);
  motor.set_end_radius(shape == v1::Motor::CYLINDER ? 0.6F : 1);
  motor.set_length(2);
  motor.set_strength(strength);
  return motor;
}

class OverlaysTest : public RenderTest {
 protected:
  Studio& s_ = *studio_;
};

TEST_F(OverlaysTest, ASliceOnEachAxisShowsItsCellsWhereTheyAre) {
  struct Case {
    v1::Axis axis;
    glm::dvec3 windy;
    glm::dvec3 still;
  };
  AddVolume(s_.frame);
  s_.view.camera = {{7, 8, 8}, {-1, 1, 0}};
  s_.view.options.slice_opacity = s_.view.options.slice_still_opacity = 1;
  for (const Case& one : {Case{v1::AXIS_X, {-2.5, 1.5, -0.5}, {-2.5, 1.5, 2.5}},
                          Case{v1::AXIS_Y, {-2.5, 1.5, -0.5}, {2.5, 1.5, -0.5}},
                          Case{v1::AXIS_Z, {-2.5, 2.5, -1.5}, {-2.5, 0.5, -1.5}}}) {
    s_.frame.clear_slices();
    AddSlice(s_.frame, one.axis, 1, {5, 0, -2.5});
    const Bitmap picture = s_.Draw();
    EXPECT_THAT(s_.ColorAt(picture, one.windy), ColorNear({255, 128, 64}, 8)) << one.axis;
    EXPECT_THAT(s_.ColorAt(picture, one.still), ColorNear({128, 128, 128})) << one.axis;
  }
}

TEST_F(OverlaysTest, StillAirBarelyVeilsTheSceneAndModelsHideWhatIsBehindThem) {
  AddVolume(s_.frame);
  s_.AddModel("plate", MagentaPlate(1, 4));
  s_.AddInstance("plate", {2.5, 0, -2});
  s_.AddInstance("plate", {-1.5, 0, 1});
  AddSlice(s_.frame, v1::AXIS_Z, 3, {0, 30, 0});
  s_.view.options.slice_coloring = SliceColoring::kMagnitude;

  const Bitmap picture = s_.Draw();
  EXPECT_THAT(s_.ColorAt(picture, {2.5, 1.4, -2}), ColorNear(kMagenta, 35));
  EXPECT_THAT(s_.ColorAt(picture, {-1.5, 3, 1}), ColorNear(kMagenta));
  EXPECT_THAT(s_.ColorAt(picture, {-2.4, 2.7, 0.5}), ColorNear({245, 25, 30}, 20));
}

TEST(SliceTest, ColoursAreThoseOfTheTwoScales) {
  ViewOptions options{.slice_range = 10};
  EXPECT_EQ(glm::vec3(SliceColor({0, 0, 0}, options)), glm::vec3(0.5));
  EXPECT_EQ(glm::vec3(SliceColor({10, -50, 5}, options)), glm::vec3(1, 0, 0.75));
  options.slice_coloring = SliceColoring::kMagnitude;
  EXPECT_EQ(glm::vec3(SliceColor({0, 0, 0}, options)), glm::vec3(0));
  EXPECT_FLOAT_EQ(SliceColor({0, -3, 4}, options).r, 0.5);
}

TEST(SliceTest, OneThatDoesNotFitTheVolumeIsLeftOut) {
  v1::Frame frame;
  AddVolume(frame);
  AddSlice(frame, v1::AXIS_Y, 4, {});
  AddSlice(frame, v1::AXIS_Y, 0, {}).mutable_wind()->RemoveLast();
  AddSlice(frame, v1::AXIS_Y, 0, {}).set_axis(v1::AXIS_UNSPECIFIED);
  for (int i = 0; i < 9; ++i) AddSlice(frame, v1::AXIS_X, i % 8, {});
  const SliceAtlas atlas = BuildSliceAtlas(frame, {}, {-10, 0, 0});
  ASSERT_EQ(atlas.quads.size(), 9);
  EXPECT_EQ(atlas.quads.front().corner.x, 13.5) << "the farthest is drawn first";
}

TEST_F(OverlaysTest, EveryKindAndShapeOfMotorIsOutlinedAndCanBeHidden) {
  s_.view.width = 640;
  s_.view.height = 480;
  s_.view.camera = {{3, 7, 14}, {0, 4.5, 0}};
  const Bitmap empty = s_.Draw();
  v1::ActorState& actor = *s_.frame.add_actors();
  actor.set_name("axe");
  Store({5, 0, 0}, *actor.mutable_velocity());
  (*s_.scene.mutable_motors())["fan"].set_parent("axe");
  s_.view.options.actors = false;

  int drawn = 0;
  for (int kind = v1::Motor::DIRECTIONAL; kind <= v1::Motor::WAKE; ++kind) {
    for (int shape = v1::Motor::SPHERE; shape <= v1::Motor::CONE; ++shape) {
      v1::MotorState& motor = *s_.frame.add_motors();
      motor = MotorOf(static_cast<v1::Motor::Kind>(kind), static_cast<v1::Motor::Shape>(shape));
      Store({3.2 * kind - 8.5, 3 * shape - 1.5, 0}, {0, 0, -1, 0, 1, 0, 1, 0, 0},
            *motor.mutable_placement());
    }
    const int now = CountDifferent(s_.Draw(), empty, 30);
    EXPECT_GT(now, drawn + 600) << "kind " << kind;
    drawn = now;
  }
  s_.view.options.motors = false;
  EXPECT_EQ(CountDifferent(s_.Draw(), empty), 0);
}

// The sum over strokes, of where they go and of how they turn about the origin.
struct Strokes {
  glm::vec3 travel{0};
  glm::vec3 turn{0};
};

// Closed rings and walls are alike for both signs of strength, so the difference is the arrows'.
Strokes ArrowsOf(v1::MotorState motor) {
  Strokes sum;
  const glm::vec3 eye(30, 20, 10);
  for (const float sign : {1.0F, -1.0F}) {
    LineList lines({.position = eye, .target = {}}, 1000);
    OutlineMotor(motor, {}, {}, lines);
    for (const Line& line : lines.lines()) {
      sum.travel += sign * (line.to - line.from);
      sum.turn += sign * glm::cross(line.from + eye, line.to - line.from);
    }
    motor.set_strength(-motor.strength());
  }
  return sum;
}

TEST(MotorOutlineTest, ArrowsPointTheWayOfThePush) {
  EXPECT_GT(ArrowsOf(MotorOf(v1::Motor::DIRECTIONAL, v1::Motor::CYLINDER)).travel.z, 1);
  v1::MotorState vortex = MotorOf(v1::Motor::VORTEX, v1::Motor::SPHERE);
  EXPECT_GT(ArrowsOf(vortex).turn.z, 1);
  Store({}, Scaling(-1, 1, 1), *vortex.mutable_placement());
  EXPECT_GT(ArrowsOf(vortex).turn.z, 1);
}

TEST_F(OverlaysTest, AProbesArrowIsAQuarterSecondOfItsWind) {
  const Bitmap empty = s_.Draw();
  v1::ProbeState& probe = *s_.frame.add_probes();
  Store({-1, 1, 0}, *probe.mutable_position());
  Store({8, 0, 0}, *probe.mutable_wind());
  const Bitmap picture = s_.Draw();
  EXPECT_GT(Brightness(s_.ColorAt(picture, {0.5, 1, 0})), 220);
  EXPECT_EQ(s_.ColorAt(picture, {1.15, 1, 0}), s_.ColorAt(empty, {1.15, 1, 0}));
}

TEST_F(OverlaysTest, TheVolumeIsOutlinedFromInsideToo) {
  AddVolume(s_.frame);
  s_.view.camera = {{3, 3, 2}, {-4, 4, -3}};
  const Bitmap plain = s_.Draw();
  s_.view.options.volume = true;
  const int changed = CountDifferent(s_.Draw(), plain, 10);
  EXPECT_GT(changed, 300);
  EXPECT_LT(changed, 2500) << "lines that pass behind the camera stay thin";
}

TEST_F(OverlaysTest, WhateverIsSelectedIsHighlighted) {
  const auto amber = [](const glm::ivec3& c) { return c.r > 240 && c.g > 170 && c.b < 80; };
  s_.AddModel("plate", Plate(2, 4));
  s_.AddInstance("plate", {3, 0, 0}).set_name("fan");
  *s_.frame.add_motors() = MotorOf(v1::Motor::OMNI, v1::Motor::SPHERE);
  s_.frame.add_probes()->set_name("fan");
  s_.frame.add_actors()->set_name("fan");
  s_.view.options = {.motors = false, .probes = false, .actors = false};
  EXPECT_EQ(CountPixels(s_.Draw(), amber), 0);
  for (const char* section : {"instances", "motors", "probes", "actors"}) {
    s_.view.options.selected = {section, "fan"};
    EXPECT_GT(CountPixels(s_.Draw(), amber), 10) << section;
  }
}

}  // namespace
}  // namespace squall::render
