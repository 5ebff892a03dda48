#include "client/render/cloth_mesh.h"
#include "tests/client/render/lab_drawing.h"
#include "tests/client/render/studio.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall::render {
namespace {

using ClothDrawing = LabDrawing;

TEST_F(ClothDrawing, AFlagIsWhereItsNodesAreFromBothSidesUnlessItIsMuted) {
  Lab lab(kSmallVolume +
          "ambient: {speed: strong, direction: [-1, 0, 0.01]}\ncloths: {a: {grid: {size: [3, 2], "
          "pin: left}, position: [0, 3, 0]}}");
  lab.Run(180);
  for (const double side : {10, -10}) {
    studio_->view.camera.position.z = side;
    const Bitmap picture = Draw(lab);
    EXPECT_TRUE(IsRed(studio_->ColorAt(picture, {-1, 2, 0})));
    EXPECT_FALSE(IsRed(studio_->ColorAt(picture, {1, 2, 0})));
  }
  Must(lab.Edit({"cloths.a.muted=true"}));
  EXPECT_EQ(CountPixels(Draw(lab), IsRed), 0);
}

TEST_F(ClothDrawing, CullingGoesByWhereItFliesAndNotByWhereItIsHeld) {
  Lab lab(kSmallVolume +
          "ambient: {speed: strong}\ncloths: {a: {rope: {length: 9, width: 0.2}, position: [-12, "
          "3, 0], density: 0.02}}");
  lab.Run(180);
  const Bitmap culled = Draw(lab);
  EXPECT_GT(CountPixels(culled, IsRed), 50);
  studio_->view.cull = false;
  EXPECT_EQ(CountDifferent(culled, Draw(lab)), 0);
}

TEST_F(ClothDrawing, APartThatIsWornAsClothIsNotAlsoDrawnOnItsWearer) {
  Lab lab(kSmallVolume + "models: {m: {builtin: figure, height: 5}}\nactors: {hero: {model: m}}");
  const Bitmap dressed = Draw(lab);
  Must(lab.Edit({"cloths.a={model: m, parts: tunic, parent: hero}"}));
  const int moved = CountDifferent(dressed, Draw(lab), 40);
  Must(lab.Edit({"cloths.a.muted=true"}));
  EXPECT_GT(CountDifferent(dressed, Draw(lab), 40), std::max(500, 10 * moved));
}

TEST_F(ClothDrawing, EachViewDrawsLinesOfItsOwn) {
  Lab lab(kSmallVolume +
          "actors: {ball: {position: [0, 1, 1], colliders: [{radius: 0.5}]}}\ncloths: {a: {grid: "
          "{size: [4, 3], nodes: [5, 5]}, position: [-2, 4, 0], max_distance: 0.3}}");
  std::vector<Bitmap> pictures;
  for (size_t view = 0; view < kClothViewNames.size(); ++view) {
    studio_->view.options.cloth_view = static_cast<ClothView>(view);
    const Bitmap picture = Draw(lab);
    for (const Bitmap& other : pictures)
      EXPECT_GT(CountDifferent(picture, other, 20), 60) << kClothViewNames[view];
    pictures.push_back(picture);
  }
}

TEST(ClothMesh, TheFineOneIsRoundBetweenTheNodesThatItSharesWithTheCoarse) {
  const Lab lab("cloths: {a: {grid: {size: [2, 1], nodes: [9, 5]}}}");
  const auto pattern = PatternOf(lab);
  // Rolled round a cylinder of radius 1.
  std::vector<glm::vec3> nodes = pattern->sheet.points;
  for (glm::vec3& node : nodes) node = {std::sin(node.x), node.y, std::cos(node.x)};
  const std::vector<glm::mat4> joints = ClothJoints(*pattern, nodes, glm::mat3(1));
  std::vector<size_t> sizes;
  for (const ClothDetail detail : {ClothDetail::kCoarse, ClothDetail::kFine}) {
    const MeshData mesh =
        BuildClothMesh(pattern, lab.world().scene().effective().cloths().at("a"), nullptr, detail)
            .mesh;
    sizes.push_back(mesh.vertices.size());
    for (size_t i = 0; i < mesh.vertices.size(); ++i) {
      if (std::abs(mesh.vertices[i].position.x - 1) > 0.75) continue;
      const glm::mat4 skin = Blend(mesh.moving[i].influence, joints);
      const glm::vec3 place = skin * glm::vec4(mesh.vertices[i].position, 1),
                      out(place.x, 0, place.z);
      // A chord would lie 8 mm inside.
      EXPECT_NEAR(LengthOf(out), 1, 3e-4);
      EXPECT_GT(glm::dot(glm::normalize(glm::cross(glm::vec3(skin[0]), glm::vec3(skin[1]))), out),
                0.999);
    }
  }
  EXPECT_THAT(sizes, testing::ElementsAre(9 * 5, 33 * 17));
}

}  // namespace
}  // namespace squall::render
