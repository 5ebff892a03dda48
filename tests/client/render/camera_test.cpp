#include "client/render/camera.h"

#include <rapidcheck.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <vector>

#include "client/render/cascades.h"
#include "client/render/framing.h"
#include "common/assets/asset_store.h"
#include "squall/v1/frame.pb.h"
#include "tests/support/support.h"

namespace squall::render {
namespace {

glm::dvec3 AnyPoint(int metres) {
  const auto any = [&] { return *rc::gen::inRange(-100 * metres, 100 * metres) / 100.0; };
  return {any(), any(), any()};
}

TEST(CameraTest, ThePictureHasXToTheRightAndYUp) {
  const Camera camera{{0, 0, 10}, {0, 0, 0}, 90};
  const glm::dvec2 spot = Project(camera, 2, {10, 5, 0}).value_or(glm::dvec2(0));
  EXPECT_NEAR(spot.x, 0.75, 1e-12);
  EXPECT_NEAR(spot.y, 0.25, 1e-12);
  EXPECT_FALSE(Project(camera, 2, {0, 0, 11}).has_value());
  EXPECT_NEAR(glm::dot(RayThrough(camera, 2, spot), glm::normalize(glm::dvec3(10, 5, -10))), 1,
              1e-12);
}

TEST(CameraTest, LookingStraightDownOrAtItselfStillGivesAxes) {
  EXPECT_NEAR(glm::determinant(AxesOf({{1, 9, 1}, {1, 0, 1}})), -1, 1e-12);
  EXPECT_NEAR(glm::determinant(AxesOf({{1, 9, 1}, {1, 9, 1}})), -1, 1e-12);
}

TEST(CameraTest, FramingSeesEveryBox) {
  EXPECT_TRUE(rc::check([] {
    std::vector<EntityBox> boxes(*rc::gen::inRange(1, 6));
    for (EntityBox& box : boxes) {
      box.min = AnyPoint(500);
      box.max = box.min + glm::abs(AnyPoint(20));
    }
    const double aspect = *rc::gen::inRange(3, 30) / 10.0;
    const Camera camera = CameraFraming(boxes, aspect);
    for (const EntityBox& box : boxes) {
      for (const glm::dvec3& corner : {box.min, box.max}) {
        const glm::dvec2 spot = Project(camera, aspect, corner).value_or(glm::dvec2(-1));
        RC_ASSERT(spot.x > 0 && spot.x < 1 && spot.y > 0 && spot.y < 1);
      }
    }
  }));
}

TEST(CameraTest, FramingAScenePassesOverAFarProbeAndFollowsKeys) {
  v1::Frame frame;
  v1::VolumeBox& volume = *frame.mutable_volume();
  volume.set_cell_size(1);
  volume.set_cells_x(10);
  volume.set_cells_y(10);
  volume.set_cells_z(10);
  frame.add_probes()->mutable_position()->set_x(200);
  v1::Scene scene;
  (*scene.mutable_actors())["axe"].add_keys()->mutable_position()->set_x(-20);

  const Camera camera = CameraFraming({frame, scene, AssetStore()}, 2);
  const auto x_of = [&](const glm::dvec3& point) {
    return Project(camera, 2, point).value_or(glm::dvec2(-1)).x;
  };
  EXPECT_NEAR(x_of({-20, 0, 0}), 0.1, 0.1);
  EXPECT_NEAR(x_of({10, 10, 10}), 0.9, 0.1);
  EXPECT_GT(x_of({200, 0, 0}), 1);
}

TEST(CascadesTest, ACasterInViewLiesInTheCascadeForItsDistance) {
  EXPECT_TRUE(rc::check([] {
    const Camera camera{{0, 2, 0}, AnyPoint(10)};
    std::vector<Sphere> casters(*rc::gen::inRange(1, 30));
    for (Sphere& caster : casters) caster = {AnyPoint(60), 2};
    const Cascades cascades = FitCascades(camera, 1.5, casters, 1024);
    for (const Sphere& caster : casters) {
      const Frustum frustum(ClipFromWorld(camera, 1.5));
      if (!frustum.Touches({caster.center, 0})) continue;
      const double ahead = glm::dot(glm::dvec3(caster.center), AxesOf(camera)[2]);
      size_t index = 0;
      while (cascades.nearest_first.at(index).end_metres < ahead) ++index;
      const glm::vec4 at =
          cascades.nearest_first[index].ClipFromWorld() * glm::vec4(caster.center, 1);
      RC_ASSERT(std::abs(at.x) < 1 && std::abs(at.y) < 1 && at.z > 0 && at.z < 1);
    }
  }));
}

TEST(CascadesTest, TexelsHoldStillInTheWorldAsTheCameraMoves) {
  std::vector<float> texels;
  for (const double x : {0.0, 0.013, 0.21}) {
    const Camera camera{{x, 2, 20}, {x, 2, 0}};
    const std::vector<Sphere> casters = {{glm::dvec3(0, 2, 0) - camera.position, 3}};
    const Cascade cascade = FitCascades(camera, 1.5, casters, 1024).nearest_first.at(0);
    texels.push_back(512 * (cascade.ClipFromWorld() * glm::vec4(casters[0].center, 1)).x);
  }
  EXPECT_NEAR(std::remainder(texels[1] - texels[0], 1), 0, 0.01);
  EXPECT_NEAR(std::remainder(texels[2] - texels[0], 1), 0, 0.01);
}

}  // namespace
}  // namespace squall::render
