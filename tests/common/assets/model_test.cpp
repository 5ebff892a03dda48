#include "common/assets/model.h"

#include <cmath>
#include <functional>

#include "common/assets/vertices.h"
#include "tests/common/assets/sample_model.h"

namespace squall {
namespace {

TEST(Model, IsScaledToAHeightOrKeepsItsUnits) {
  v1::ModelAsset model = TriangleModel();
  EXPECT_EQ(MetresPerUnit(model), 1);
  model.set_metres_per_unit(0.01);
  EXPECT_EQ(MetresPerUnit(model), 0.01);
  EXPECT_EQ(MetresPerUnit(model, 6), 1.5);
}

TEST(Model, IsMeasuredAlongItsLongestSideWhenItLiesFlat) {
  v1::ModelAsset model = TriangleModel();
  SetAttribute(*model.mutable_parts(0), "POSITION",
               std::vector<glm::vec3>{{0, 0, 0}, {2, 1e-7, 0}, {0, 0, -8}});
  EXPECT_EQ(MetresPerUnit(model, 4), 0.5);
}

TEST(Model, DropsVerticesThatNoTriangleUses) {
  v1::ModelPart part;
  SetAttribute(part, "_ID", std::vector<float>{0, 10, 20, 30, 40});
  for (const uint32_t index : {4, 1, 3}) part.add_indices(index);
  KeepVertices(part, CloseIndexGaps(part));
  EXPECT_THAT(part.indices(), testing::ElementsAre(2, 0, 1));
  EXPECT_EQ(AttributeView(part, "_ID")[2], glm::vec4(40, 0, 0, 1));
}

TEST(Model, IsRefusedWithTheCause) {
  using Model = v1::ModelAsset;
  const auto keys = [](Model& m) { return m.mutable_clips(0)->mutable_channels(0); };
  const auto corners = [](Model& m, float x) {
    SetAttribute(*m.mutable_parts(0), "POSITION", std::vector<glm::vec3>{{}, {x, 0, 0}, {}});
  };
  const std::vector<std::pair<std::string, std::function<void(Model&)>>> faults = {
      {"no triangles", [](Model& m) { m.clear_parts(); }},
      {"vertex index 3 is out of range", [](Model& m) { m.mutable_parts(0)->set_indices(1, 3); }},
      {"a multiple of 3", [](Model& m) { m.mutable_parts(0)->add_indices(0); }},
      {"vertex 1 is NaN", [&](Model& m) { corners(m, NAN); }},
      {"vertex 1 lies at", [&](Model& m) { corners(m, 1e20F); }},
      {"NORMAL must be", [](Model& m) { RemoveAttribute(*m.mutable_parts(0), "NORMAL"); }},
      {"2 values for 3",
       [](Model& m) { SetAttribute(*m.mutable_parts(0), "_A", std::vector<float>(2)); }},
      {"twice", [](Model& m) { *m.mutable_parts(0)->add_attributes() = m.parts(0).attributes(1); }},
      {"0 components", [](Model& m) { m.mutable_parts(0)->add_attributes()->set_name("_A"); }},
      {"material index 0", [](Model& m) { m.clear_materials(); }},
      {"image index 0", [](Model& m) { m.clear_images(); }},
      {"skin index 0", [](Model& m) { m.clear_skins(); }},
      {"not a PNG", [](Model& m) { m.mutable_images(0)->set_data("GIF89a"); }},
      {"NaN", [](Model& m) { m.mutable_materials(0)->set_roughness(NAN); }},
      {"cycle", [](Model& m) { m.mutable_nodes(0)->set_parent(1); }},
      {"incomplete", [](Model& m) { m.mutable_nodes(0)->add_scale(1); }},
      {"not UTF-8", [](Model& m) { m.mutable_nodes(0)->set_name("\xe9"); }},
      {"node index 2", [](Model& m) { m.mutable_skins(0)->set_joints(0, 2); }},
      {"inverse bind", [](Model& m) { m.mutable_skins(0)->add_joints(0); }},
      {"joint index 1",
       [](Model& m) {
         m.mutable_skins(0)->mutable_joints()->Truncate(1);
         m.mutable_skins(0)->mutable_inverse_binds()->Truncate(16);
       }},
      {"must rise", [&](Model& m) { keys(m)->set_times(1, 0); }},
      {"each of its 3 keys", [&](Model& m) { keys(m)->add_times(3); }},
      {"unit of 0", [](Model& m) { m.set_metres_per_unit(0); }},
      {"the limit is 5000000",
       [](Model& m) { m.mutable_parts(0)->mutable_indices()->Resize(15'000'003, 0); }},
  };
  ASSERT_OK(ValidateModel(ArmModel()));
  for (const auto& [cause, spoil] : faults) {
    Model model = ArmModel();
    spoil(model);
    EXPECT_THAT(ValidateModel(model), FailsWith(cause));
    EXPECT_TRUE(absl::IsInvalidArgument(ValidateModel(model))) << cause;
  }
}

}  // namespace
}  // namespace squall
