#include "pipeline/builtin/builtin.h"

#include <glm/geometric.hpp>

#include "common/assets/attributes.h"
#include "common/assets/bitmap.h"
#include "common/assets/clip.h"
#include "common/assets/model.h"
#include "squall/v1/scene.pb.h"
#include "tests/support/support.h"

namespace squall {
namespace {

struct Expected {
  std::string name;
  double metres_high;
  bool stands_on_the_ground;
};

class EachBuiltin : public testing::TestWithParam<Expected> {
 protected:
  const v1::ModelAsset model_ = Must(BuiltinModel(GetParam().name));
};

INSTANTIATE_TEST_SUITE_P(Builtin, EachBuiltin,
                         testing::Values(Expected{"conifer", 9, true},
                                         Expected{"broadleaf", 7.8, true},
                                         Expected{"bush", 1.3, true}, Expected{"fern", 0.7, true},
                                         Expected{"flower", 1.35, true},
                                         Expected{"hair", 0.55, false}, Expected{"fur", 0.2, false},
                                         Expected{"figure", 1.8, true}, Expected{"axe", 0.8, true}),
                         [](const auto& test) { return test.param.name; });

TEST_P(EachBuiltin, IsValidRepeatableAndOfASensibleSize) {
  ASSERT_OK(ValidateModel(model_));
  EXPECT_EQ(EncodeModel(Must(BuiltinModel(GetParam().name))).hash, EncodeModel(model_).hash);
  EXPECT_LE(TriangleCount(model_), 8000U);
  const ModelBounds bounds = BoundsOf(model_);
  EXPECT_NEAR(bounds.size().y, GetParam().metres_high, 0.1 * GetParam().metres_high);
  if (GetParam().stands_on_the_ground) {
    EXPECT_NEAR(bounds.min.y, 0, 1e-3);
  }
}

TEST_P(EachBuiltin, HasSolidPartsThatFaceOutAndMaskedPartsThatAreCutOut) {
  for (const v1::ModelPart& part : model_.parts()) {
    SCOPED_TRACE(part.name());
    const v1::ModelMaterial& material = MaterialOf(model_, part);
    if (material.alpha_mode() == v1::ModelMaterial::ALPHA_MASK) {
      const Bitmap bitmap =
          Must(DecodeImage(model_.images(material.base_color_texture().image()).data()));
      double cover = 0;
      for (size_t i = 3; i < bitmap.rgba.size(); i += 4) cover += bitmap.rgba[i] / 255.0;
      EXPECT_NEAR(cover / (bitmap.width * bitmap.height), 0.5, 0.3);
      continue;
    }
    // The volume that a surface encloses is negative if it is inside out.
    const std::span<const glm::vec3> positions = Positions(part);
    const glm::vec3 middle = (BoundsOf(part).min + BoundsOf(part).max) / 2.0F;
    double volume = 0;
    for (int i = 0; i < part.indices_size(); i += 3) {
      const auto corner = [&](int k) { return positions[part.indices(i + k)] - middle; };
      volume += glm::dot(corner(0), glm::cross(corner(1), corner(2)));
    }
    EXPECT_GT(volume, 0);
  }
}

TEST(Builtin, OffersWhatTheSchemaLists) {
  const auto* field = v1::Model::descriptor()->FindFieldByName("builtin");
  EXPECT_THAT(field->options().GetExtension(v1::param).one_of(),
              testing::UnorderedElementsAreArray(BuiltinModelNames()));
  EXPECT_THAT(BuiltinModel("conifre"), FailsWith("did you mean conifer?"));
}

class TheFigure : public testing::Test {
 protected:
  glm::vec3 JointAt(std::string_view joint, std::string_view clip, double seconds) const {
    const v1::ModelClip& keys = model_.clips(FindClip(model_, clip).value_or(-1));
    return SampleClip(model_, keys, seconds).at(FindJoint(model_, joint).value_or(-1))[3];
  }

  const v1::ModelAsset model_ = Must(BuiltinModel("figure"));
};

TEST_F(TheFigure, FacesZWithItsRightHandTowardMinusX) {
  EXPECT_LT(JointAt("hand_r", "idle", 0).x, -0.2);
  EXPECT_GT(JointAt("hand_l", "idle", 0).x, 0.2);
  EXPECT_GT(JointAt("head", "idle", 0).y, 1.6);
  EXPECT_GT(JointAt("shin_l", "walk", 0.75).z, JointAt("foot_l", "walk", 0.75).z);  // The knee.
}

TEST_F(TheFigure, PlantsItsFeetWhenCarriedAtItsWalkingSpeed) {
  const auto in_world = [&](double seconds) {
    return JointAt("foot_l", "walk", seconds) + glm::vec3(0, 0, 1.2 * seconds);
  };
  for (const double seconds : {0.15, 0.2, 0.25, 0.3}) {
    EXPECT_LT(glm::distance(in_world(seconds), in_world(0.125)), 0.003) << seconds;
  }
  EXPECT_NEAR(in_world(1).z - in_world(0).z, 1.2, 1e-5);
}

}  // namespace
}  // namespace squall
