#include <cmath>
#include <limits>
#include <vector>

#include "client/render/framing.h"
#include "common/assets/attributes.h"
#include "common/assets/model.h"
#include "tests/client/render/studio.h"

namespace squall::render {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class ModelsTest : public RenderTest {
 protected:
  Studio& s_ = *studio_;
};

TEST_F(ModelsTest, AModelIsScaledToItsHeightEvenWhenThatChanges) {
  v1::Model& model = s_.AddModel("plate", MagentaPlate(50, 100));
  s_.AddInstance("plate", {1, 0, 0});
  for (const double height : {4.0, 2.0}) {
    model.set_height(height);
    const Bitmap picture = s_.Draw();
    const glm::dvec2 size = s_.PixelOf({height / 2, 0, 0}) - s_.PixelOf({0, height, 0});
    EXPECT_NEAR(CountMagenta(picture), size.x * size.y, 0.04 * size.x * size.y);
    EXPECT_THAT(s_.ColorAt(picture, {1, height - 0.1, 0}), ColorNear(kMagenta));
  }
}

TEST_F(ModelsTest, AModelFarFromItsOwnOriginStandsWhereItIsPlaced) {
  const auto shifted = [](const glm::vec3& by) {
    v1::ModelAsset model = MagentaPlate(1, 2);
    auto positions = AttributeView(model.parts(0), "POSITION").As<glm::vec3>();
    for (glm::vec3& position : positions) position += by;
    SetAttribute(*model.mutable_parts(0), "POSITION", positions);
    return model;
  };
  s_.AddModel("stray", shifted({150, 0, -40}));
  s_.AddModel("beside", shifted({3, 1, 0}));
  s_.AddInstance("stray", {-2, 0, 0});
  s_.AddInstance("beside");
  const Bitmap picture = s_.Draw();
  EXPECT_THAT(s_.ColorAt(picture, {-2, 1, 0}), ColorNear(kMagenta));
  EXPECT_THAT(s_.ColorAt(picture, {3, 2.8, 0}), ColorNear(kMagenta));
}

TEST_F(ModelsTest, TexturesAreUprightAndTintedByVertexColours) {
  v1::ModelAsset model = Plate(4, 4);
  SetTexture({1, 2, {255, 0, 0, 255, 0, 0, 255, 255}}, model);
  model.mutable_materials(0)->set_unlit(true);
  model.mutable_materials(0)->mutable_base_color_texture()->set_nearest(true);
  v1::ModelPart& part = *model.mutable_parts(0);
  SetAttribute(part, "COLOR_0", std::vector<glm::vec3>(Positions(part).size(), {1, 1, 0.5}));
  s_.AddModel("plate", model);
  s_.AddInstance("plate");

  const Bitmap picture = s_.Draw();
  EXPECT_THAT(s_.ColorAt(picture, {0, 3, 0}), ColorNear({255, 0, 0}));
  EXPECT_THAT(s_.ColorAt(picture, {0, 1, 0}), ColorNear({0, 0, 188}));  // Half the light.
}

TEST_F(ModelsTest, AnActorWithAModelIsDrawnWithIt) {
  s_.AddModel("plate", MagentaPlate(1, 1));
  v1::ActorState& actor = *s_.frame.add_actors();
  actor.set_model("plate");
  Store({-2, 3, 0}, glm::dmat3(1), *actor.mutable_placement());
  EXPECT_THAT(s_.ColorAt(s_.Draw(), {-2, 3.5, 0}), ColorNear(kMagenta));
}

TEST_F(ModelsTest, AModelAppearsWhenItsAssetArrives) {
  const Asset asset = EncodeModel(MagentaPlate(2, 4));
  (*s_.scene.mutable_models())["late"].set_asset(asset.hash);
  s_.AddInstance("late");
  s_.AddInstance("unknown");
  EXPECT_EQ(CountMagenta(s_.Draw()), 0);
  EXPECT_TRUE(s_.renderer->stats().problems.empty());

  s_.assets.Put(asset.bytes);
  EXPECT_GT(CountMagenta(s_.Draw()), 5000);
  EXPECT_EQ(s_.renderer->stats().triangles, 32);
}

TEST_F(ModelsTest, ADamagedModelOrInstanceLeavesTheRestAlone) {
  s_.AddModel("plate", MagentaPlate(2, 4));
  s_.AddInstance("plate");
  const Bitmap sound = s_.Draw();

  (*s_.scene.mutable_models())["broken"].set_asset(s_.assets.Put("not a model"));
  s_.AddInstance("broken");
  s_.AddInstance("plate", glm::dvec3(std::numeric_limits<double>::quiet_NaN()));
  EXPECT_EQ(CountDifferent(s_.Draw(), sound), 0);
  EXPECT_THAT(s_.renderer->stats().problems, ElementsAre(HasSubstr("models.broken")));
}

TEST_F(ModelsTest, TheTopMovesByTheSwayAndKeepsItsDistanceFromTheRoot) {
  s_.AddModel("pole", MagentaPlate(0.3F, 4));
  Store({2, 0, 0}, *s_.AddInstance("pole").mutable_sway());
  const Bitmap picture = s_.Draw();

  const glm::dvec3 top(2, std::sqrt(4 * 4 - 2 * 2), 0);
  EXPECT_THAT(s_.ColorAt(picture, {0, 0.1, 0}), ColorNear(kMagenta));
  EXPECT_THAT(s_.ColorAt(picture, top * 0.98), ColorNear(kMagenta));
  EXPECT_THAT(s_.ColorAt(picture, top * 1.04), Not(ColorNear(kMagenta, 100)));
  EXPECT_THAT(s_.ColorAt(picture, top * 0.5), Not(ColorNear(kMagenta, 100))) << "it curves";
}

TEST_F(ModelsTest, AMirroredInstanceFacesOutwardAndBendsWithTheWind) {
  s_.AddModel("plate", Plate(2, 4));
  v1::InstanceState& instance = s_.AddInstance("plate");
  Store({1.5, 0, 0}, *instance.mutable_sway());
  const Bitmap plain = s_.Draw();

  Store({}, Scaling(-1, 1, 1), *instance.mutable_placement());
  EXPECT_LT(CountDifferent(s_.Draw(), plain, 8), 60);

  Store({}, Scaling(1, 1, -1), *instance.mutable_placement());
  EXPECT_GT(CountDifferent(s_.Draw(), plain, 8), 5000) << "its one side now faces away";
}

TEST_F(ModelsTest, NormalsFollowTheBend) {
  s_.AddModel("plate", Plate(0.4F, 4));
  s_.view.quality = Quality{.shadow_texels = 0};
  v1::InstanceState& instance = s_.AddInstance("plate");
  const int upright = Brightness(s_.ColorAt(s_.Draw(), {0, 2, 0}));

  // At the top the plate has turned by the lean, and by nearly as much again as it curves.
  const double lean = 0.3;
  Store({0, 0, 4 * std::sin(lean)}, *instance.mutable_sway());
  const Bitmap bent = s_.Draw();
  const glm::dvec3 near_top = 3.9 * glm::dvec3(0, std::cos(lean), std::sin(lean));

  const double tilt = lean + std::atan(std::sin(lean) * std::cos(lean));
  const glm::dmat3 tilted(1, 0, 0, 0, std::cos(tilt), std::sin(tilt), 0, -std::sin(tilt),
                          std::cos(tilt));
  instance.clear_sway();
  Store({}, tilted, *instance.mutable_placement());
  const glm::ivec3 expected = s_.ColorAt(s_.Draw(), tilted[1] * 3.9);

  EXPECT_THAT(s_.ColorAt(bent, near_top), ColorNear(expected, 8));
  EXPECT_LT(Brightness(expected), upright - 30);
}

TEST_F(ModelsTest, CullingKeepsATipThatBendsIntoView) {
  s_.AddModel("pole", MagentaPlate(0.3F, 8));
  s_.view.camera = {{7, 4, 3}, {7, 4, 0}, 30};
  v1::InstanceState& instance = s_.AddInstance("pole");
  s_.Draw();
  ASSERT_EQ(s_.renderer->stats().instances, 0) << "at rest it is culled";

  Store({7, 0, 0}, *instance.mutable_sway());
  const Bitmap culled = s_.Draw();
  s_.view.cull = false;
  EXPECT_GT(CountMagenta(culled), 500);
  EXPECT_EQ(CountDifferent(culled, s_.Draw()), 0);
}

TEST_F(ModelsTest, CullingAFieldOfInstancesChangesNoPixel) {
  s_.AddModel("plate", Plate(1, 3));
  for (int x = -15; x < 15; ++x) {
    for (int z = -15; z < 15; ++z) {
      Store({0.1 * x, 0, 0.1 * z}, *s_.AddInstance("plate", {3 * x, 0, 3 * z}).mutable_sway());
    }
  }
  s_.view.camera = {{1, 5, 4}, {8, 0, -10}};
  const Bitmap culled = s_.Draw();
  EXPECT_LT(s_.renderer->stats().instances, 400);

  s_.view.cull = false;
  EXPECT_EQ(CountDifferent(culled, s_.Draw()), 0);
  EXPECT_EQ(s_.renderer->stats().instances, 900);
}

TEST_F(ModelsTest, OverItsBudgetOfTrianglesItLeavesOutTheFarthest) {
  s_.AddModel("plate", MagentaPlate(1, 4));
  for (const int i : {2, 0, 3, 1}) s_.AddInstance("plate", {2 * i - 1, 0, -4 * i});
  s_.AddInstance("plate", {0, 0, 15});  // Behind the camera, so it is not counted.
  s_.view.quality = Quality{.most_triangles = 70};

  const Bitmap picture = s_.Draw();
  EXPECT_THAT(s_.ColorAt(picture, {1, 2, -4}), ColorNear(kMagenta));
  EXPECT_THAT(s_.ColorAt(picture, {3, 2, -8}), Not(ColorNear(kMagenta, 100)));
  EXPECT_EQ(s_.renderer->stats().triangles, 64);
  EXPECT_EQ(s_.renderer->stats().instances_left_out, 2);
  EXPECT_THAT(s_.renderer->stats().problems, ElementsAre(HasSubstr("2 of the farthest")));
}

TEST_F(ModelsTest, WhatIsUnderTheGroundShowsWithoutItOrFromBelow) {
  s_.AddModel("plate", MagentaPlate(2, 1));
  s_.AddInstance("plate", {0, -1.1, 0});
  EXPECT_EQ(CountMagenta(s_.Draw()), 0);
  s_.view.options.ground = false;
  EXPECT_GT(CountMagenta(s_.Draw()), 1000);
  s_.view.options.ground = true;
  s_.view.camera.position.y = -1;
  EXPECT_GT(CountMagenta(s_.Draw()), 1000);
}

// Small parts go as one instanced draw, and on a software driver large ones go one at a time.
TEST_F(ModelsTest, InstancesOfASmallPartAndALargeOneLookAlike) {
  v1::ModelAsset model = MagentaPlate(1, 3);
  s_.AddModel("plate", model);
  for (const int x : {-3, 0, 3})
    Store({0.3 * x, 0, 0}, *s_.AddInstance("plate", {x, 0, x}).mutable_sway());
  const Bitmap small = s_.Draw();

  const v1::ModelPart part = model.parts(0);
  for (int copy = 0; copy < 8; ++copy) *model.add_parts() = part;
  s_.AddModel("plate", model);
  EXPECT_LT(CountDifferent(s_.Draw(), small, 8), 10);
  EXPECT_EQ(s_.renderer->stats().triangles, 3 * 9 * 32);
}

TEST_F(ModelsTest, AHundredKilometresAwayThePictureIsTheSame) {
  s_.AddModel("plate", Plate(0.05F, 0.1F));
  v1::InstanceState& instance = s_.AddInstance("plate", {0.013, 0, 0});
  Store({0.03, 0, 0}, *instance.mutable_sway());
  s_.view.camera = {{0.001, 0.1, 0.25}, {0, 0.05, 0}};
  const Bitmap here = s_.Draw();

  // A float has steps of 8 mm there, which would be 9 pixels.
  const glm::dvec3 away(100'000, 0, -100'000);
  Store(away + glm::dvec3(0.013, 0, 0), *instance.mutable_placement()->mutable_position());
  s_.view.camera = {s_.view.camera.position + away, s_.view.camera.target + away};
  EXPECT_LT(CountDifferent(s_.Draw(), here, 24), 20);
}

TEST_F(ModelsTest, SparseLeavesKeepTheirCoverageInTheDistance) {
  // A fifth of the texels are solid, so plain averaging would cut them all away.
  Bitmap needles{256, 256, std::vector<uint8_t>(size_t{4} * 256 * 256, 255)};
  uint32_t random = 1;
  for (size_t i = 3; i < needles.rgba.size(); i += 4) {
    random = random * 1664525 + 1013904223;
    if ((random >> 16) % 5 != 0) needles.rgba[i] = 0;
  }
  v1::ModelAsset model = MagentaPlate(4, 4);
  SetTexture(needles, model);
  model.mutable_materials(0)->set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  s_.AddModel("card", model);
  s_.AddInstance("card");
  s_.view.quality = Quality{.antialias = false};

  for (const double distance : {6.0, 15.0, 30.0}) {
    s_.view.camera.position.z = distance;
    const glm::dvec2 size = s_.PixelOf({2, 0, 0}) - s_.PixelOf({-2, 4, 0});
    EXPECT_NEAR(CountMagenta(s_.Draw()) / (size.x * size.y), 0.2, 0.07) << distance << " m";
  }
}

TEST_F(ModelsTest, FramingShowsEverythingAndWastesLittle) {
  s_.AddModel("plate", MagentaPlate(1, 2)).set_height(6);
  s_.AddInstance("plate", {5000, 0, 40});
  s_.AddInstance("plate", {5020, 0, 30}, Scaling(-1, 1, 1));
  s_.view.camera = CameraFraming(s_.snapshot(), s_.view.aspect());

  const Bitmap picture = s_.Draw();
  EXPECT_THAT(s_.ColorAt(picture, {4998.7, 0.3, 40}), ColorNear(kMagenta, 40));
  EXPECT_THAT(s_.ColorAt(picture, {5021.2, 5.7, 30}), ColorNear(kMagenta, 40));
  EXPECT_GT(s_.PixelOf({5021.5, 0, 30}).x - s_.PixelOf({4998.5, 0, 40}).x, 0.75 * s_.view.width);
}

TEST_F(ModelsTest, AnImpossibleViewIsRefusedWithItsValue) {
  const auto draw = [&](const View& view) {
    return s_.renderer->DrawToBitmap(s_.snapshot(), view);
  };
  EXPECT_THAT(draw({.width = 0}), FailsWith("0x720"));
  EXPECT_THAT(draw({.height = 100'000}), FailsWith("1280x100000"));
  EXPECT_THAT(draw({.camera = {.fov_degrees = 180}}), FailsWith("fov is 180"));
  EXPECT_THAT(draw({.quality = Quality{.resolution = 9}}), FailsWith("resolution is 9"));
  EXPECT_THAT(draw({.quality = Quality{.shadow_texels = 5}}), FailsWith("5 texels"));
  EXPECT_EQ(Must(draw({.width = 1, .height = 1, .quality = kFullQuality})).rgba.size(), 4);
}

}  // namespace
}  // namespace squall::render
