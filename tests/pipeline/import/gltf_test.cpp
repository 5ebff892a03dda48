#include <cmath>

#include "tests/common/assets/sample_model.h"
#include "tests/pipeline/import/sample_files.h"

namespace squall {
namespace {

class Gltf : public testing::Test, protected GltfSample {
 protected:
  v1::ModelPart Part() const { return Must(Import()).model.parts(0); }

  void ExpectRefused(const std::string& cause) const {
    const absl::Status status = Import().status();
    EXPECT_TRUE(absl::IsInvalidArgument(status));
    EXPECT_THAT(status, testing::AllOf(FailsWith("a.gltf"), FailsWith(cause)));
  }
};

glm::vec3 FirstFaceNormal(const v1::ModelPart& part) {
  const auto corner = [&](int i) { return Positions(part)[part.indices(i)]; };
  return glm::normalize(glm::cross(corner(1) - corner(0), corner(2) - corner(0)));
}

TEST_F(Gltf, ReadsColoursAsDataWithoutGamma) {
  Attribute("COLOR_0", "VEC4", std::vector<uint8_t>(12, 128));
  Attribute("COLOR_1", "VEC4", std::vector<uint16_t>(12, 32768));
  Attribute<float>("COLOR_2", "VEC3", {0.5, 0.001, 0, 0, 0, 0, 0, 0, 0});
  const v1::ModelPart part = Part();
  EXPECT_NEAR(AttributeView(part, "COLOR_0")[0].r, 0.50196, 5e-6);
  EXPECT_NEAR(AttributeView(part, "COLOR_1")[0].r, 0.50001, 5e-6);
  EXPECT_EQ(AttributeView(part, "COLOR_2")[0], glm::vec4(0.5, 0.001, 0, 1));
}

TEST_F(Gltf, KeepsAttributesThatNothingUses) {
  Attribute<float>("TEXCOORD_2", "VEC2", {-3.5, 12.25, 0, 0, 0, 0});
  Merge(R"({"nodes": [{"mesh": 0, "scale": [3, 3, 3]}]})");
  EXPECT_EQ(AttributeView(Part(), "TEXCOORD_2")[0], glm::vec4(-3.5, 12.25, 0, 1));
}

TEST_F(Gltf, KeepsMirroredFacesOutwardDirectlyAndThroughAParent) {
  Attribute<float>("TANGENT", "VEC4", {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1});
  for (const std::string_view nodes :
       {R"({"nodes": [{"mesh": 0, "scale": [-1, 1, 1]}]})",
        R"({"nodes": [{"children": [1], "scale": [-1, 1, 1]}, {"mesh": 0}]})"}) {
    Merge(nodes);
    const v1::ModelPart part = Part();
    EXPECT_THAT(Positions(part)[1], IsAt(-2, 0, 0));
    EXPECT_THAT(FirstFaceNormal(part), IsAt(0, 0, 1));
    EXPECT_THAT(Normals(part)[0], IsAt(0, 0, 1));
    EXPECT_EQ(AttributeView(part, "TANGENT")[0], glm::vec4(-1, 0, 0, -1));
  }
}

TEST_F(Gltf, KeepsNormalsSquareToAStretchedSurface) {
  Merge(R"({"scenes": [{"nodes": [1]}], "nodes": [{"mesh": 0, "rotation": [0.3827, 0, 0, 0.9239]},
                                                  {"children": [0], "scale": [1, 5, 1]}]})");
  const v1::ModelPart part = Part();
  EXPECT_NEAR(glm::dot(Normals(part)[0], FirstFaceNormal(part)), 1, 1e-6);
}

TEST_F(Gltf, UnrollsStripsAndFansFacingOneWay) {
  Attribute<float>("POSITION", "VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
  for (const auto& [mode, indices] :
       {std::pair{5, std::vector<uint8_t>{0, 1, 2, 3}}, {6, {0, 1, 3, 2}}}) {
    primitive()["mode"] = mode;
    primitive()["indices"] = Accessor("SCALAR", indices);
    EXPECT_EQ(Part().indices_size(), 6);
    EXPECT_THAT(AttributeView(Part(), "NORMAL").As<glm::vec3>(), testing::Each(IsAt(0, 0, 1)));
  }
}

TEST_F(Gltf, AppliesSparseValuesMorphWeightsAndInstances) {
  Accessor<uint8_t>("SCALAR", {2});
  Accessor<float>("VEC3", {0, 6, 0});
  Accessor<float>("VEC3", {0, 0, 0, 10, 0, 0});
  json["accessors"].push_back(nlohmann::json::parse(R"({"type": "VEC3", "componentType": 5126,
      "count": 3, "sparse": {"count": 1, "indices": {"bufferView": 1, "componentType": 5121},
                             "values": {"bufferView": 2}}})"));
  primitive()["targets"][0]["POSITION"] = 4;
  json["meshes"][0]["weights"] = {0.5};
  json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = 3;
  const v1::ModelAsset model = Must(Import()).model;
  EXPECT_EQ(TriangleCount(model), 2U);
  EXPECT_THAT(BoundsOf(model).size(), IsAt(12, 7, 0));
}

TEST_F(Gltf, PlacesASkinByItsJointsAndPlaysItsClip) {
  Attribute("JOINTS_0", "VEC4", std::vector<uint8_t>(12, 0));
  json["accessors"][1]["normalized"] = false;
  Attribute<float>("WEIGHTS_0", "VEC4", {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0});
  Accessor<float>("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, 0, 1});
  Accessor<float>("SCALAR", {0, 1, 1});  // A repeated time, as some exporters write.
  Accessor<float>("VEC3", {0, 2, 0, 9, 9, 9, 0, 2, 6});
  Merge(R"({"scenes": [{"nodes": [0, 2]}], "skins": [{"joints": [1], "inverseBindMatrices": 3}],
      "nodes": [{"mesh": 0, "skin": 0, "translation": [99, 0, 0]}, {"translation": [0, 2, 0]},
                {"children": [1], "scale": [0.5, 0.5, 0.5]}],
      "animations": [{"samplers": [{"input": 4, "output": 5}],
                      "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}]}]})");
  const v1::ModelAsset model = Must(Import()).model;
  EXPECT_THAT(Positions(model.parts(0))[2], IsAt(0, 2, 0));
  EXPECT_THAT(AnimatedVertex(model, 2, 1), IsAt(0, 2, 3));
}

TEST_F(Gltf, FindsTexturesAsArtistsShipThem) {
  folder.Write("Textures/Oak leaf.PNG", EncodePng({1, 1, {1, 2, 3, 4}}));
  for (const std::string uri :
       {"Textures/Oak%20leaf.PNG", "textures\\oak leaf.png",
        "C:\\Users\\art\\Textures\\Oak leaf.png", "/home/art/out/oak leaf.png",
        "file:///D:/Oak%20leaf.png", "../source/Oak leaf.psd"}) {
    Texture(uri);
    const ImportedModel imported = Must(Import());
    EXPECT_THAT(imported.warnings, testing::IsEmpty());
    EXPECT_TRUE(imported.model.materials(0).has_base_color_texture()) << uri;
  }
}

TEST_F(Gltf, WarnsOfATextureThatItCannotUseAndCarriesOn) {
  folder.Write("cut.png", EncodePng({1, 1, {1, 2, 3, 4}}).substr(0, 40));
  for (const auto& [uri, cause] : {std::pair{"gone.png", "missing"},
                                   {"cut.png", "truncated"},
                                   {"https://example.invalid/a.png", "not fetched"}}) {
    Texture(uri);
    const ImportedModel imported = Must(Import());
    EXPECT_THAT(imported.warnings, testing::ElementsAre(testing::AllOf(testing::HasSubstr(uri),
                                                                       testing::HasSubstr(cause))));
    EXPECT_FALSE(imported.model.materials(0).has_base_color_texture());
  }
}

TEST_F(Gltf, RefusesATruncatedBuffer) {
  buffer.resize(20);
  ExpectRefused("truncated: it has 20 of its 36 bytes");
}

TEST_F(Gltf, RefusesAnIndexOutOfRange) {
  primitive()["indices"] = Accessor<uint16_t>("SCALAR", {0, 1, 3});
  ExpectRefused("vertex index 3, which is out of range");
  primitive()["indices"] = 7;
  ExpectRefused("meshes[0].primitives[0].indices is 7, an index out of range");
}

TEST_F(Gltf, RefusesANodeCycle) {
  Merge(R"({"nodes": [{"mesh": 0, "children": [1]}, {"children": [0]}]})");
  ExpectRefused("cycle");
  Merge(R"({"nodes": [{"mesh": 0, "children": [1]}, {"children": [1]}]})");
  ExpectRefused("cycle");
}

TEST_F(Gltf, RefusesANanVertex) {
  Attribute<float>("POSITION", "VEC3", {0, 0, 0, 2, NAN, 0, 0, 4, 0});
  ExpectRefused("vertex 1 is NaN");
}

TEST_F(Gltf, MendsANanTangentAndSaysSo) {
  Attribute("TANGENT", "VEC4", std::vector<float>(12, NAN));
  EXPECT_THAT(Must(Import()).warnings, testing::ElementsAre(testing::HasSubstr("NaN")));
}

TEST_F(Gltf, RefusesAModelWithNoTriangles) {
  primitive()["mode"] = 0;
  ExpectRefused("no triangles");
}

TEST_F(Gltf, RefusesWhatIsTooLargeBeforeAllocating) {
  json["accessors"][0].erase("bufferView");
  json["accessors"][0]["count"] = 4'000'000'000;
  ExpectRefused("limit of 5000000 triangles");
  primitive()["indices"] = Accessor<uint8_t>("SCALAR", {0, 1, 2});
  ExpectRefused("unpacks to more than");
  EXPECT_THAT(ImportModel(folder.Write("deep.gltf", std::string(100'000, '['))),
              FailsWith("nests"));
}

TEST_F(Gltf, RefusesAnExtensionThatItNeedsAndLacks) {
  Merge(R"({"extensionsRequired": ["KHR_materials_sheen", "ACME_packing"]})");
  ExpectRefused("ACME_packing");
}

TEST(ModelFile, IsKnownByItsExtension) {
  const TempFolder folder;
  EXPECT_TRUE(IsModelFile("Oak.GLB"));
  EXPECT_FALSE(IsModelFile("oak.yaml"));
  EXPECT_THAT(ImportModel(folder.Write("oak.blend", "x")), FailsWith(".gltf, .glb, .fbx"));
  EXPECT_THAT(ImportModel(folder / "oak.glb"), FailsWith("no such file"));
  EXPECT_THAT(ImportModel(folder.Write("oak.fbx", "version https://git-lfs.github.com/spec/v1")),
              FailsWith("git lfs pull"));
  const Asset asset = EncodeModel(ArmModel());
  EXPECT_EQ(EncodeModel(Must(ImportModel(folder.Write("a.sqmodel", asset.bytes))).model).hash,
            asset.hash);
}

}  // namespace
}  // namespace squall
