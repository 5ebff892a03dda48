#include <cmath>
#include <cstdlib>

#include "client/render/cascades.h"
#include "tests/client/render/studio.h"

namespace squall::render {
namespace {

class LightTest : public RenderTest {
 protected:
  static glm::dvec3 ShadowOf(const glm::dvec3& point) {
    const glm::dvec3 to_sun = SunAxes()[2];
    return point - to_sun * (point.y / to_sun.y);
  }

  // How bright the ground is there, as a share of what it is with nothing in the scene.
  double ShareOfLight(const Bitmap& picture, const Bitmap& empty, const glm::dvec3& point) const {
    return 1.0 * Brightness(s_.ColorAt(picture, point)) / Brightness(s_.ColorAt(empty, point));
  }

  Studio& s_ = *studio_;
};

TEST_F(LightTest, BlueSkyMeetsGreenGroundInHaze) {
  const Bitmap picture = s_.Draw();
  const glm::ivec3 sky = PixelAt(picture, 160, 5);
  const glm::ivec3 ground = PixelAt(picture, 160, 235);
  EXPECT_GT(sky.b, sky.r + 30);
  EXPECT_GT(ground.g, ground.b + 15);

  s_.view.camera.fov_degrees = 1;
  const Bitmap horizon = s_.Draw();
  EXPECT_THAT(PixelAt(horizon, 160, 121), ColorNear(PixelAt(horizon, 160, 118), 6));
}

TEST_F(LightTest, AShadowMovesWithTheBend) {
  s_.view.camera = {{2, 14, 3}, {2, 0, -1}};
  const Bitmap empty = s_.Draw();
  s_.AddModel("pole", Plate(0.8F, 4));
  v1::InstanceState& instance = s_.AddInstance("pole");
  const Bitmap upright = s_.Draw();
  Store({2.4, 0, 0}, *instance.mutable_sway());
  const Bitmap bent = s_.Draw();

  const glm::dvec3 under_upright = ShadowOf({0, 3.7, 0});
  const glm::dvec3 under_bent = ShadowOf(0.93 * glm::dvec3(2.3, 3.27, 0));
  EXPECT_LT(ShareOfLight(upright, empty, under_upright), 0.7);
  EXPECT_NEAR(ShareOfLight(upright, empty, under_bent), 1, 0.01);
  EXPECT_LT(ShareOfLight(bent, empty, under_bent), 0.7);
  EXPECT_NEAR(ShareOfLight(bent, empty, under_upright), 1, 0.01);
}

TEST_F(LightTest, ShadowsFallNearAndFarAndFromOutOfView) {
  s_.view.camera = {{0, 6, 4}, {0, 0, -14}, 60};
  const Bitmap empty = s_.Draw();
  s_.AddModel("wall", Plate(3, 8));
  const glm::dvec3 places[] = {{-8, 0, -1}, {4, 0, -14}, {-20, 0, -30}};
  for (const glm::dvec3& place : places) s_.AddInstance("wall", place);
  s_.AddInstance("wall", {60, 0, -150});

  const Bitmap picture = s_.Draw();
  for (const glm::dvec3& place : places) {
    EXPECT_LT(ShareOfLight(picture, empty, ShadowOf(place + glm::dvec3(0, 6, 0))), 0.8) << place.z;
  }
}

TEST_F(LightTest, ASunlitSurfaceDoesNotShadowItself) {
  s_.AddModel("plate", Plate(30, 30));
  s_.AddInstance("plate", {0, -10, 0});
  s_.view.camera = {{0, 10, 10}, {0, 10, 0}};
  const Bitmap shadowed = s_.Draw();
  s_.view.quality = Quality{.shadow_texels = 0};
  EXPECT_EQ(CountDifferent(shadowed, s_.Draw(), 1), 0);
}

TEST_F(LightTest, ALeafLetsSunThroughAndAWallDoesNot) {
  v1::ModelAsset wall = Plate(2, 4);
  wall.mutable_materials(0)->mutable_base_color()->set_g(0.3F);
  v1::ModelAsset leaf = wall;
  leaf.mutable_materials(0)->set_double_sided(true);
  leaf.mutable_materials(0)->set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  s_.AddModel("wall", wall);
  s_.AddModel("leaf", leaf);
  s_.AddInstance("wall", {-2, 0, 0}, Scaling(-1, 1, -1));
  s_.AddInstance("leaf", {2, 0, 0});
  s_.view.camera.position.z = -10;  // The sun is behind them.

  const Bitmap picture = s_.Draw();
  EXPECT_GT(s_.ColorAt(picture, {2, 2, 0}).r, s_.ColorAt(picture, {-2, 2, 0}).r + 40);
}

TEST_F(LightTest, AntialiasingSoftensASlopingEdgeAndNothingElse) {
  s_.AddModel("plate", MagentaPlate(3, 3));
  const double c = std::cos(0.2);
  const double n = std::sin(0.2);
  s_.AddInstance("plate", {0, 2.5, 0}, {c, n, 0, -n, c, 0, 0, 0, 1});
  const auto between = [](const glm::ivec3& color) {
    return color.r > 200 && color.g > 20 && color.g < 150;
  };

  const Bitmap smooth = s_.Draw();
  s_.view.quality = Quality{.antialias = false};
  const Bitmap jagged = s_.Draw();
  EXPECT_EQ(CountPixels(jagged, between), 0);
  EXPECT_GT(CountPixels(smooth, between), 100);
  EXPECT_LT(CountDifferent(smooth, jagged, 8), 1500);
}

TEST_F(LightTest, APictureDoesNotDependOnThoseBeforeIt) {
  s_.AddModel("plate", Plate(2, 4));
  Store({1, 0, 1}, *s_.AddInstance("plate").mutable_sway());
  const View view = s_.view;
  const Bitmap first = s_.Draw();
  s_.view = {.camera = {{9, 9, 9}, {0, 0, 0}}, .width = 64, .height = 99};
  s_.Draw();
  s_.view = view;
  EXPECT_EQ(CountDifferent(s_.Draw(), first), 0);
}

}  // namespace
}  // namespace squall::render
