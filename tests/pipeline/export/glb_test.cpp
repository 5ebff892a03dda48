#include "pipeline/export/glb.h"

#include <rapidcheck.h>

#include "pipeline/builtin/builtin.h"
#include "tests/common/assets/sample_model.h"
#include "tests/pipeline/import/sample_files.h"

namespace squall {
namespace {

v1::ModelAsset ThroughGlb(const v1::ModelAsset& model) {
  const TempFolder folder;
  return Must(ImportModel(folder.Write("a.glb", Must(WriteGlb(model))))).model;
}

nlohmann::json JsonOfGlb(const v1::ModelAsset& model) {
  const std::string file = Must(WriteGlb(model));
  uint32_t length = 0;
  std::memcpy(&length, &file[12], sizeof length);
  return nlohmann::json::parse(file.substr(20, length));
}

TEST(Glb, KeepsAnyCustomAttributeExactly) {
  using Attribute = v1::VertexAttribute;
  EXPECT_TRUE(rc::check([] {
    Attribute attribute;
    attribute.set_name("_WIND");
    attribute.set_type(*rc::gen::element(Attribute::FLOAT32, Attribute::INT8, Attribute::UINT8,
                                         Attribute::INT16, Attribute::UINT16));
    attribute.set_components(*rc::gen::element(1, 2, 3, 4));
    if (attribute.type() != Attribute::FLOAT32 && *rc::gen::arbitrary<bool>()) {
      attribute.set_normalized(true);
    }
    // Bytes below 127 make no NaN.
    attribute.set_data(*rc::gen::container<std::string>(
        3 * attribute.components() * ComponentBytes(attribute.type()),
        rc::gen::inRange<char>(0, 127)));
    v1::ModelAsset model = TriangleModel();
    SetAttribute(*model.mutable_parts(0), attribute);
    RC_ASSERT(FindAttribute(ThroughGlb(model).parts(0), "_WIND")->DebugString() ==
              attribute.DebugString());
  }));
}

TEST(Glb, MendsWhatGltfForbids) {
  v1::ModelAsset model = TriangleModel();
  SetAttribute(*model.mutable_parts(0), "TEXCOORD_2", std::vector<glm::vec2>(3, {-3.5, 12.25}));
  SetAttribute(*model.mutable_parts(0), "mask", std::vector<float>(3, 0.25));
  const v1::ModelPart part = ThroughGlb(model).parts(0);
  EXPECT_EQ(AttributeView(part, "TEXCOORD_2")[1], glm::vec4(-3.5, 12.25, 0, 1));
  EXPECT_EQ(AttributeView(part, "TEXCOORD_1").size(), 3U);
  EXPECT_EQ(AttributeView(part, "_mask")[1].x, 0.25);
}

TEST(Glb, KeepsExtrasAndMaterials) {
  const std::string extras = R"({"big":9007199254740993,"empty":[],"name":"\"é\"","tenth":0.1})";
  v1::ModelAsset model = ArmModel();
  model.set_extras(extras);
  model.mutable_parts(0)->set_mesh_extras("[1]");
  model.mutable_nodes(1)->set_extras("2.5");
  v1::ModelMaterial& material = *model.mutable_materials(0);
  material.set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  material.set_alpha_cutoff(0.3F);
  material.mutable_base_color_texture()->set_wrap_v(v1::ModelTexture::MIRROR);
  material.mutable_base_color_texture()->set_offset_u(0.7F);

  const v1::ModelAsset back = ThroughGlb(model);
  EXPECT_EQ(back.extras(), extras);
  EXPECT_EQ(back.parts(0).mesh_extras(), "[1]");
  EXPECT_EQ(back.nodes(1).extras(), "2.5");
  EXPECT_EQ(back.images(0).data(), model.images(0).data());
  EXPECT_EQ(back.materials(0).alpha_cutoff(), 0.3F);
  EXPECT_EQ(back.materials(0).metallic(), 0);
  EXPECT_EQ(back.materials(0).base_color_texture().wrap_v(), v1::ModelTexture::MIRROR);
  EXPECT_EQ(back.materials(0).base_color_texture().offset_u(), 0.7F);
}

TEST(Glb, RefusesExtrasThatAreNotJson) {
  v1::ModelAsset model = TriangleModel();
  for (const std::string& extras :
       {std::string("{"), std::string(9999, '[') + std::string(9999, ']')}) {
    model.set_extras(extras);
    EXPECT_THAT(WriteGlb(model), FailsWith("not JSON"));
  }
}

TEST(Glb, IsInMetresForOthersAndInItsOwnUnitsForUs) {
  v1::ModelAsset model = ArmModel();
  model.set_metres_per_unit(0.01);
  nlohmann::json json = JsonOfGlb(model);
  EXPECT_EQ(json["nodes"][json["scenes"][0]["nodes"][0].get<int>()]["scale"][1], 0.01);
  const v1::ModelAsset back = ThroughGlb(model);
  EXPECT_EQ(back.metres_per_unit(), 0.01);
  EXPECT_THAT(AnimatedVertex(back, 2, 2), IsAt(-2, 2, 0));
}

TEST(Glb, KeepsARigidPartOnItsAnimatedNodeEvenUnderShear) {
  for (const float stretch : {1.0F, 3.0F}) {
    v1::ModelAsset model = ArmModel();
    model.mutable_parts(0)->clear_skin();
    model.mutable_parts(0)->set_node(1);
    for (const float value : {1.0F, stretch, 1.0F}) model.mutable_nodes(0)->add_scale(value);
    for (const float value : {0.0, 0.0, 0.6, 0.8}) model.mutable_nodes(1)->add_rotation(value);
    const v1::ModelAsset back = ThroughGlb(model);
    const glm::vec3 moved = AnimatedVertex(model, 1, 1.5);
    EXPECT_THAT(AnimatedVertex(back, 1, 1.5), IsAt(moved.x, moved.y, moved.z));
    EXPECT_EQ(Positions(back.parts(0))[1], Positions(model.parts(0))[1]);
  }
}

TEST(Glb, GivesBackEveryVertexOfAWholeModel) {
  for (const std::string_view name : {"figure", "flower"}) {
    const v1::ModelAsset model = Must(BuiltinModel(name));
    const v1::ModelAsset back = ThroughGlb(model);
    ASSERT_EQ(back.parts_size(), model.parts_size());
    for (int i = 0; i < model.parts_size(); ++i) {
      EXPECT_TRUE(std::ranges::equal(Indices(back.parts(i)), Indices(model.parts(i))));
      for (const v1::VertexAttribute& attribute : model.parts(i).attributes()) {
        EXPECT_TRUE(FindAttribute(back.parts(i), attribute.name())->data() == attribute.data());
      }
    }
  }
}

TEST(Glb, IsRefusedWhereverItIsCutShort) {
  const TempFolder folder;
  const std::string file = Must(WriteGlb(ArmModel()));
  for (size_t size = 4; size < file.size(); size += 37) {
    EXPECT_THAT(ImportModel(folder.Write(fmt::format("{}.glb", size), file.substr(0, size))),
                FailsWith("truncated"));
  }
}

}  // namespace
}  // namespace squall
