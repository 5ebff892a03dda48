#include "pipeline/bake/bake.h"

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <functional>

#include "common/assets/model.h"
#include "common/bend/bake_asset.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/import/import.h"
#include "tests/support/sketch.h"
#include "tests/support/support.h"

namespace squall {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

v1::BakeSettings Settings(const std::string& text) {
  v1::BakeSettings settings;
  if (!google::protobuf::TextFormat::ParseFromString(text, &settings)) ADD_FAILURE() << text;
  return settings;
}

struct Baked {
  explicit Baked(v1::ModelAsset source, const std::string& settings = "")
      : model(std::move(source)), bake(Must(BakeModel(model, Settings(settings)))) {
    Must(ValidateBake(bake, model));
  }

  // At the vertex nearest `place`.
  glm::vec4 At(const glm::vec3& place, std::string_view name, int part = 0) const {
    const auto positions = Positions(model.parts(part));
    const auto nearest = std::ranges::min_element(
        positions, {}, [&](const glm::vec3& position) { return glm::distance(position, place); });
    const AttributeView values = WindAttribute(bake.parts(part), name);
    return values.empty() ? glm::vec4(0) : values[nearest - positions.begin()];
  }
  float Mask(const glm::vec3& place, int part = 0) const { return At(place, kWindPivot, part).w; }
  // Where an attribute's offset leads.
  glm::vec3 Target(const glm::vec3& place, std::string_view name, int part = 0) const {
    return place + glm::vec3(At(place, name, part));
  }

  v1::ModelAsset model;
  v1::BakeAsset bake;
};

MATCHER_P2(IsAt, place, tolerance, "") {  // NOLINT: the macro's own names.
  *result_listener << arg.x << ", " << arg.y << ", " << arg.z;
  return glm::distance(glm::vec3(arg), place) <= tolerance;
}

Sketch Blade() { return Sketch().Card({0, 0, 0}, {0, 1, 0}, {0.2F, 0, 0}); }

void Paint(v1::ModelAsset& model, const std::string& name,
           const std::function<glm::vec4(const glm::vec3&)>& brush) {
  std::vector<glm::vec4> values;
  for (const glm::vec3& position : Positions(model.parts(0))) values.push_back(brush(position));
  SetAttribute(*model.mutable_parts(0), name, values);
}

TEST(Bake, NormalisesEachPieceByItsOwnLength) {
  const Baked baked(Blade().Card({1, 0, 0}, {0, 2, 0}, {0.2F, 0, 0}).Model());
  EXPECT_EQ(baked.bake.pieces(), 2);
  EXPECT_EQ(baked.Mask({0.1F, 0, 0}), 0);
  EXPECT_FLOAT_EQ(baked.Mask({0, 0.5F, 0}), 0.5F);
  EXPECT_FLOAT_EQ(baked.Mask({1, 0.5F, 0}), 0.25F);
  EXPECT_FLOAT_EQ(baked.Mask({1, 2, 0}), 1);
  EXPECT_THAT(baked.Target({1, 2, 0}, kWindPivot), IsAt(glm::vec3(1, 0, 0), 1e-6F));
}

TEST(Bake, MeasuresAlongTheMeshAndAcrossSeams) {
  // Up 1 m, over 1 m and down 0.5 m, as three cards with vertices of their own.
  const Baked baked(Blade()
                        .Card({0, 1, 0}, {0, 0, 1}, {0.2F, 0, 0})
                        .Card({0, 1, 1}, {0, -0.5F, 0}, {0.2F, 0, 0})
                        .Model(),
                    "roots: MIN_Y");
  EXPECT_EQ(baked.bake.pieces(), 1);
  EXPECT_NEAR(baked.Mask({0, 1, 1}), 2 / 2.5, 1e-6);
  EXPECT_NEAR(baked.Mask({0, 0.5F, 1}), 1, 1e-6);
}

TEST(Bake, MergesPiecesThatComeClose) {
  const v1::ModelAsset model = Blade().Card({0, 1.01F, 0}, {0, 1, 0}, {0.2F, 0, 0}).Model();
  EXPECT_EQ(Baked(model, "roots: MIN_Y merge: 0.005").Mask({0, 1.01F, 0}), 0);
  EXPECT_NEAR(Baked(model, "roots: MIN_Y merge: 0.02").Mask({0, 1.01F, 0}), 0.5, 0.02);
}

TEST(Bake, GuessesRootsAtEitherEndOfEachAxis) {
  const v1::ModelAsset model = Sketch().Card({0, 0, 0}, {1, 2, -3}, {0.2F, -0.1F, 0}).Model();
  const glm::vec3 near_left(-0.1F, 0.05F, 0), near_right(0.1F, -0.05F, 0), along(1, 2, -3);
  const std::vector<std::pair<std::string, glm::vec3>> cases = {
      {"MIN_X", near_left},
      {"MAX_X", near_right + along},
      {"MIN_Y", near_right},
      {"MAX_Y", near_left + along},
      {"MIN_Z", along},
      {"MAX_Z", glm::vec3(0)},
      {"MIN_U", near_left + along / 2.0F},
      {"MAX_U", near_right + along / 2.0F},
      {"MIN_V", glm::vec3(0)},
      {"MAX_V", along},
      {"POINT point {x: 0.5 y: 1 z: -1.5}", along / 2.0F}};
  for (const auto& [rule, root] : cases) {
    const Baked baked(model, "shape: PLANT roots: " + rule);
    EXPECT_EQ(baked.Mask(root), 0) << rule;
    const glm::vec3 opposite = root == along / 2.0F ? along : along - root;
    EXPECT_GT(baked.Mask(opposite), 0.8) << rule;
  }
}

TEST(Bake, RootsAPieceNearestASurface) {
  v1::ModelAsset model = Sketch().Card({0, 1, 0}, {1, 0, 0}, {0, 0, 0.2F}).Model("leaf");
  Sketch().Card({1.1F, 0, 0}, {0, 2, 0}, {0, 0, 2}).AddTo(model, "wall", false);
  const Baked baked(model, "parts: 'Leaf' roots: SURFACE");
  EXPECT_EQ(baked.Mask({1, 1, 0.1F}), 0);
  EXPECT_EQ(baked.Mask({0, 1, 0}), 1);
  EXPECT_EQ(baked.Mask({1.1F, 2, 0}, 1), 0);
}

TEST(Bake, TagsCorrectOnePieceAndTheRestAreGuessed) {
  v1::ModelAsset model = Blade().Card({1, 0, 0}, {0, 1, 0}, {0.2F, 0, 0}).Model();
  Paint(model, "COLOR_1", [](auto& at) { return glm::vec4(0, at.x > 0.5F && at.y == 1, 0, 1); });
  const Baked both(model, "tags: 'color_1.g'");
  EXPECT_EQ(both.Mask({0, 1, 0}), 1);
  EXPECT_EQ(both.Mask({1, 1, 0}), 0);
  EXPECT_EQ(both.Mask({1, 0, 0}), 1);
  const Baked only(model, "tags: 'COLOR_1.g' roots: TAGGED");
  EXPECT_EQ(only.Mask({0, 1, 0}), 0);
  EXPECT_EQ(only.Mask({1, 0, 0}), 1);
}

TEST(Bake, APointTagsTheMovingVertexNearestIt) {
  const v1::ModelAsset model = Blade().Card({1, 0, 0}, {0, 1, 0}, {0.2F, 0, 0}).Model();
  const Baked baked(model, "root_points {x: 1.01 y: 1.02}");
  EXPECT_EQ(baked.Mask({1, 1, 0}), 0);
  EXPECT_GT(baked.Mask({1, 0, 0}), 0.9);
  EXPECT_EQ(baked.Mask({0, 1, 0}), 1);
}

TEST(Bake, ARadiantGradientGrowsFromTheCore) {
  const Baked radiant(Blade().Model(), "gradient: RADIANT");
  EXPECT_NEAR(radiant.Mask({0, 0.75F, 0}), 0, 1e-6);
  EXPECT_NEAR(radiant.Mask({0.1F, 0.75F, 0}), 1, 1e-6);
  const Baked blended(Blade().Model(), "gradient: BLENDED blend: 0.25");
  EXPECT_NEAR(blended.Mask({0.1F, 0.5F, 0}), 0.75 * 0.5 + 0.25, 1e-6);
  EXPECT_THAT(blended.Target({0.1F, 0.5F, 0}, kWindPivot), IsAt(glm::vec3(0, 0.5F, 0), 1e-6F));
}

// Two cards on a flat skin, whose tips stand 0.1 and 0.4 above it.
v1::ModelAsset Pelt(const std::string& name) {
  v1::ModelAsset model = Sketch()
                             .Card({0, 0, 0}, {0, 0.1F, 0.3F}, {0.1F, 0, 0})
                             .Card({0.5F, 0, 0}, {0, 0.4F, 0.3F}, {0.1F, 0, 0})
                             .Model(name);
  Sketch().Card({0, 0, -1}, {0, 0, 2}, {2, 0, 0}).AddTo(model, "body", false);
  return model;
}

TEST(Bake, HairTurnsAboutTheNearestPlaceOnTheScalp) {
  const Baked baked(Pelt("LongHair_02"));
  EXPECT_EQ(baked.bake.shape(), v1::BakeSettings::HAIR);
  EXPECT_NEAR(baked.Mask({0, 0.1F, 0.3F}), 0.25, 1e-6);
  EXPECT_THAT(baked.Target({0, 0.1F, 0.3F}, kWindPivot), IsAt(glm::vec3(0, 0, 0.3F), 1e-6F));
}

TEST(Bake, FurAndBeardsKeepTheirRootsAndShareOneScale) {
  for (const std::string name : {"fur", "beard"}) {
    const Baked baked(Pelt(name));
    EXPECT_EQ(ChoosePreset(baked.bake, 1), name);
    EXPECT_NEAR(baked.Mask({0, 0.1F, 0.3F}), 0.25, 1e-6);
    EXPECT_NEAR(baked.Mask({0.5F, 0.4F, 0.3F}), 1, 1e-6);
    EXPECT_THAT(baked.Target({0, 0.1F, 0.3F}, kWindPivot), IsAt(glm::vec3(0), 1e-6F));
  }
}

TEST(Bake, ANameCountsOnlyAsAWholeWord) {
  EXPECT_NE(Baked(Pelt("furniture_chair")).bake.shape(), v1::BakeSettings::HAIR);
}

TEST(Bake, InfersTrunkBranchesAndTwigs) {
  const Baked baked(SketchTree());
  EXPECT_TRUE(baked.bake.woody());
  EXPECT_EQ(baked.At({0, 3, 0}, kWindBranchAxis), glm::vec4(0));
  EXPECT_NEAR(baked.At({0, 4, 0.1F}, kWindTrunk).w, 0.5, 0.01);
  const glm::vec3 leaf(1.55F, 4.1F, 1.43F);
  EXPECT_THAT(baked.Target(leaf, kWindTrunk, 1), IsAt(glm::vec3(0), 0.05F));
  EXPECT_THAT(baked.Target(leaf, kWindBranch, 1), IsAt(glm::vec3(0.1F, 4, 0), 0.1F));
  EXPECT_THAT(baked.Target(leaf, kWindTwig, 1), IsAt(glm::vec3(1.55F, 4, 0), 0.1F));
  EXPECT_THAT(baked.Target(leaf, kWindPivot, 1), IsAt(glm::vec3(1.55F, 4, 1.03F), 0.05F));
  EXPECT_EQ(baked.Mask({3, 4, 0}), 0);
  EXPECT_NE(baked.At({3, 4, 0}, kWindPiece).z, baked.At({-3, 5, 0}, kWindPiece).z);
}

TEST(Bake, AFrondThatTouchesTheGroundIsStillHeldAtTheCrown) {
  Sketch fern;
  for (const glm::vec3 out : {glm::vec3(1, 0, 0), glm::vec3(0, 0, 1), glm::vec3(-1, 0, 0)}) {
    const glm::vec3 across = glm::cross(out, glm::vec3(0, 0.02F, 0)), rise(0, 0.3F, 0);
    fern.Card(out * 0.05F, out * 0.5F + rise, across)
        .Card(out * 0.55F + rise, out * 0.5F - rise * 1.05F, across);
  }
  const Baked baked(fern.Model());
  EXPECT_LT(baked.Mask({0.05F, 0, 0}), 0.02);
  EXPECT_GT(baked.Mask({1.05F, 0, 0}), 0.95);
}

TEST(Bake, UsesAPaintedMaskAsData) {
  v1::ModelAsset model = Blade().Model();
  Paint(model, "_WIND_MASK", [](auto& at) { return glm::vec4(at.y == 1 ? 0.001F : 0.5F); });
  EXPECT_EQ(Baked(model).Mask({0, 1, 0}), 0.001F);

  v1::VertexAttribute bytes;
  bytes.set_name("COLOR_0");
  bytes.set_type(v1::VertexAttribute::UINT8);
  bytes.set_components(4);
  bytes.set_normalized(true);
  bytes.set_data(std::string(4 * Positions(model.parts(0)).size(), '\x80'));
  SetAttribute(*model.mutable_parts(0), bytes);
  EXPECT_NEAR(Baked(model, "mask: 'COLOR_0.a'").Mask({0, 1, 0}), 0.50196, 1e-5);
}

TEST(Bake, WarnsOfABlankChannelBesideAPaintedOne) {
  v1::ModelAsset model = Blade().Model();
  Paint(model, "COLOR_0", [](auto&) { return glm::vec4(1); });
  Paint(model, "COLOR_1", [](auto& at) { return glm::vec4(at.y, 0.25F, 1 - at.y, 1); });
  EXPECT_THAT(Baked(model).bake.warnings(), ElementsAre(HasSubstr("COLOR_1 is painted")));
  const Baked chosen(model, "colors: 'COLOR_1'");
  EXPECT_THAT(chosen.bake.warnings(), ElementsAre());
  EXPECT_EQ(chosen.At({0, 0.75F, 0}, kWindColor), glm::vec4(0.75F, 0.25F, 0.25F, 1));
}

TEST(Bake, TellsWindPaintFromATint) {
  v1::ModelAsset model = Blade().Card({1, 0, 0}, {0, 1, 0}, {0.2F, 0, 0}).Model();
  Paint(model, "COLOR_0", [](auto& at) { return glm::vec4(at.y, at.x > 0.5F, 1 - at.y, 1); });
  EXPECT_EQ(ChoosePreset(Baked(model).bake, 1), "painted");
  Paint(model, "COLOR_0", [](auto& at) { return glm::vec4(at.y); });
  EXPECT_EQ(ChoosePreset(Baked(model).bake, 1), "plant");
}

TEST(Bake, KeepsAFilesPivotsUnlessToldToBakeAgain) {
  v1::ModelAsset model = Blade().Model();
  Paint(model, "_WIND_PIVOT", [](auto& at) { return glm::vec4(0, 1 - at.y, 0, 1 - at.y); });
  EXPECT_EQ(Baked(model).At({0, 0, 0}, kWindPivot), glm::vec4(0, 1, 0, 1));
  EXPECT_THAT(Baked(model, "roots: MIN_Y").bake.warnings(), ElementsAre(HasSubstr("bake.fresh")));
  EXPECT_EQ(Baked(model, "fresh: true").Mask({0, 0, 0}), 0);
}

TEST(Bake, NamesTheSettingThatIsWrong) {
  const v1::ModelAsset model = Blade().Model("leaves");
  EXPECT_THAT(BakeModel(model, Settings("parts: 'leafes'")), FailsWith("did you mean leaves"));
  EXPECT_THAT(BakeModel(model, Settings("mask: 'COLOR_3.r'")), FailsWith("bake.mask is COLOR_3.r"));
  EXPECT_THAT(BakeModel(model, Settings("roots: TAGGED")), FailsWith("no vertex is"));
  EXPECT_THAT(BakeModel(model, Settings("roots: SURFACE")), FailsWith("bake.parts"));
}

TEST(Bake, RefusesABakeOfAnotherModel) {
  const Baked baked(Blade().Model());
  const std::string bytes = EncodeBake(baked.bake).bytes;
  EXPECT_OK(DecodeBake(bytes, baked.model));
  EXPECT_THAT(DecodeBake(bytes, SketchTree()), FailsWith("bake the model again"));
  EXPECT_THAT(DecodeBake(bytes, Blade().Tube({}, {0, 1, 0}, 1).Model()), FailsWith("four floats"));
}

RC_GTEST_PROP(Bake, AnyTrianglesGiveAValidBakeWithMasksFromZeroToOne, ()) {
  // Few distinct places, so that points coincide and triangles collapse.
  std::vector<glm::vec3> corners(3 * *rc::gen::inRange(1, 12));
  for (glm::vec3& corner : corners) {
    for (int axis = 0; axis < 3; ++axis) corner[axis] = *rc::gen::inRange(0, 4);
  }
  v1::ModelAsset model = *rc::gen::arbitrary<bool>() ? SketchTree() : v1::ModelAsset();
  v1::ModelPart& part = *model.add_parts();
  SetAttribute(part, "POSITION", corners);
  SetAttribute(part, "NORMAL", std::vector<glm::vec3>(corners.size(), {0, 1, 0}));
  for (uint32_t i = 0; i < corners.size(); ++i) part.add_indices(i);
  v1::BakeSettings settings;
  settings.set_shape(static_cast<v1::BakeSettings::Shape>(*rc::gen::inRange(1, 8)));
  settings.set_gradient(static_cast<v1::BakeSettings::Gradient>(*rc::gen::inRange(1, 4)));
  settings.set_merge(*rc::gen::element(0.0, 0.5));
  const v1::BakeAsset bake = Must(BakeModel(model, settings));
  RC_ASSERT(ValidateBake(bake, model).ok());
  for (const glm::vec4& pivot : WindAttribute(*bake.parts().rbegin(), kWindPivot).As<glm::vec4>()) {
    RC_ASSERT(pivot.w >= 0 && pivot.w <= 1);
  }
}

std::string PresetFor(const v1::ModelAsset& model, double height) {
  return ChoosePreset(Must(BakeModel(model)), height);
}

TEST(Bake, PicksAPresetForEachBuiltInModel) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"conifer", "tree"}, {"broadleaf", "tree"}, {"bush", "bush"},
      {"fern", "plant"},   {"flower", "bush"},    {"hair", "hair"},
      {"fur", "fur"},      {"figure", "rigid"},   {"axe", "rigid"}};
  for (const auto& [name, preset] : cases) {
    const v1::ModelAsset model = Must(BuiltinModel(name));
    EXPECT_EQ(PresetFor(model, BoundsOf(model).size().y), preset) << name;
  }
}

void ForgetNames(v1::ModelAsset& model) {
  for (auto& part : *model.mutable_parts()) part.clear_name();
  for (auto& node : *model.mutable_nodes()) node.clear_name();
  for (auto& material : *model.mutable_materials()) material.clear_name();
}

TEST(Bake, PicksAPresetForArtistsFilesWithOrWithoutTheirNames) {
  SKIP_WITHOUT_SHARED();
  const std::vector<std::tuple<std::string, double, std::string>> cases = {
      {"pine/scene.gltf", 8, "tree"},      {"broadleaf/scene.gltf", 7, "tree"},
      {"fbxtree/tree.fbx", 7, "tree"},     {"willow/Willow_1.obj", 3, "sapling"},
      {"grass/grass.fbx", 1, "plant"},     {"fern/fern.glb", 0.4, "plant"},
      {"flowers/flowers.glb", 1, "plant"}, {"banner/banner.glb", 3, "banner"},
      {"sails/sails.gltf", 12, "banner"},  {"hair/hair.obj", 0.7, "hair"},
      {"fox/fox.glb", 1, "rigid"},         {"rock/rock.glb", 2, "rigid"}};
  for (const auto& [file, height, preset] : cases) {
    v1::ModelAsset model = Must(ImportModel(SharedPath("assets/models/" + file))).model;
    EXPECT_EQ(PresetFor(model, height), preset) << file;
    ForgetNames(model);
    EXPECT_EQ(PresetFor(model, height), preset) << file << ", with no names";
  }
}

}  // namespace
}  // namespace squall
