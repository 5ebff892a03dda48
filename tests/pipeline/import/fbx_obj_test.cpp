#include "tests/common/assets/sample_model.h"
#include "tests/pipeline/import/sample_files.h"

namespace squall {
namespace {

TEST(Fbx, IsTurnedUprightAndKeepsItsUnitsSkinAndClip) {
  const TempFolder folder;
  const v1::ModelAsset model = Must(ImportModel(folder.Write("leaf.fbx", kFbxSample))).model;
  EXPECT_THAT(BoundsOf(model).max, IsAt(200, 400, 0));
  EXPECT_THAT(Normals(model.parts(0))[0], IsAt(0, 0, 1));
  EXPECT_NEAR(MetresPerUnit(model), 0.0254, 1e-9);
  ASSERT_EQ(FindClip(model, "Grow"), 0);
  EXPECT_THAT(AnimatedVertex(model, 2, 0.5), IsAt(0, 450, 0));
  EXPECT_THAT(AnimatedVertex(model, 1, 0.5), IsAt(200, 0, 0));
}

TEST(Fbx, IsRefusedWhenTruncated) {
  const TempFolder folder;
  EXPECT_THAT(ImportModel(folder.Write("leaf.fbx", kFbxSample.substr(0, 700))),
              FailsWith("truncated"));
}

TEST(Fbx, IsRefusedWhenItsNodesFormACycle) {
  const TempFolder folder;
  std::string text(kFbxSample);
  text.insert(text.rfind('}'), "C: \"OO\",30,20\nC: \"OO\",20,30\n");
  EXPECT_THAT(ImportModel(folder.Write("leaf.fbx", text)), FailsWith("cycle"));
}

class Obj : public testing::Test {
 protected:
  absl::StatusOr<ImportedModel> Import(std::string_view text = kObjSample) const {
    return ImportModel(folder_.Write("leaf.obj", text));
  }

  static std::vector<uint8_t> ColorTexels(const v1::ModelAsset& model) {
    const v1::ModelTexture& texture = MaterialOf(model, model.parts(0)).base_color_texture();
    return Must(DecodeImage(model.images().at(texture.image()).data())).rgba;
  }

  TempFolder folder_;
};

TEST_F(Obj, GainsNormalsAndCountsVFromTheTop) {
  folder_.Write("Leaf.MTL", "newmtl leaf\r\nKd 0.1 0.5 0.2\r\n");
  const v1::ModelAsset model = Must(Import()).model;
  const v1::ModelPart& part = model.parts(0);
  EXPECT_EQ(TriangleCount(model), 2U);
  ASSERT_EQ(Positions(part).size(), 4U);
  EXPECT_THAT(Normals(part)[0], IsAt(0, 0, 1));
  EXPECT_EQ(AttributeView(part, "TEXCOORD_0")[3].y, 0.25);
  EXPECT_FLOAT_EQ(MaterialOf(model, part).base_color().g(), 0.5);
}

TEST_F(Obj, TakesItsMaskFromAnOpacityMap) {
  folder_.Write("leaf.mtl", "newmtl leaf\nmap_Kd C:\\art\\color.png\nmap_d maps\\Mask.png\n");
  folder_.Write("color.png", EncodePng({2, 1, {9, 8, 7, 255, 6, 5, 4, 255}}));
  folder_.Write("maps/mask.png", EncodePng({2, 1, {0, 0, 0, 255, 200, 200, 200, 255}}));
  const v1::ModelAsset model = Must(Import()).model;
  EXPECT_EQ(MaterialOf(model, model.parts(0)).alpha_mode(), v1::ModelMaterial::ALPHA_MASK);
  EXPECT_THAT(ColorTexels(model), testing::ElementsAre(9, 8, 7, 0, 6, 5, 4, 200));
}

TEST_F(Obj, TakesItsMaskFromTheAlphaOfATga) {
  using std::string_literals::operator""s;
  folder_.Write("leaf.mtl", "newmtl leaf\nmap_Kd leaf.tga\n");
  folder_.Write("leaf.tga", "\0\0\2\0\0\0\0\0\0\0\0\0\2\0\1\0\x20\x08\1\2\3\0\4\5\6\xff"s);
  const v1::ModelAsset model = Must(Import()).model;
  EXPECT_EQ(MaterialOf(model, model.parts(0)).alpha_mode(), v1::ModelMaterial::ALPHA_MASK);
  EXPECT_THAT(ColorTexels(model), testing::ElementsAre(3, 2, 1, 0, 6, 5, 4, 255));
}

TEST_F(Obj, WarnsOfAMissingLibraryOrTexture) {
  EXPECT_THAT(Must(Import()).warnings, testing::ElementsAre(testing::HasSubstr("leaf.mtl")));
  folder_.Write("leaf.mtl", "newmtl leaf\nKd 0 1 0\nmap_Kd gone.png\n");
  const ImportedModel imported = Must(Import());
  EXPECT_THAT(imported.warnings, testing::ElementsAre(testing::HasSubstr("gone.png")));
  EXPECT_EQ(MaterialOf(imported.model, imported.model.parts(0)).base_color().r(), 0);
}

TEST_F(Obj, HasOneHashWhateverItIsCalledAndKeepsItsLines) {
  const std::string text =
      "\xEF\xBB\xBFv 0 0 0\nv 2 0 0\nv 2 4 0\nv 0 9 0\no caf\xe9\nf 1 2 3\nl 1 4\n";
  const v1::ModelAsset model = Must(Import(text)).model;
  EXPECT_EQ(model.parts(0).name(), "café");
  EXPECT_THAT(BoundsOf(model).size(), IsAt(2, 9, 0));
  EXPECT_EQ(EncodeModel(Must(ImportModel(folder_.Write("sub/other.OBJ", text))).model).hash,
            EncodeModel(model).hash);
}

TEST_F(Obj, IsRefusedWithTheCause) {
  EXPECT_THAT(Import("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"), FailsWith("out of range"));
  EXPECT_THAT(Import("v 0 0 0\nv nan 0 0\nv 0 1 0\nf 1 2 3\n"), FailsWith("vertex 1 is NaN"));
  EXPECT_THAT(Import("v 0 0 0\nv 1 0 0\nv 0 1 0\n"), FailsWith("no triangles"));
}

}  // namespace
}  // namespace squall
