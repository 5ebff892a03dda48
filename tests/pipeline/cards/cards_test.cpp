#include <rapidcheck.h>

#include <glm/gtc/quaternion.hpp>

#include "common/base/files.h"
#include "common/bend/bend_instance.h"
#include "pipeline/bake/bake.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/cards/cluster.h"
#include "pipeline/cards/likeness.h"
#include "pipeline/cards/photograph.h"
#include "pipeline/cards/planes.h"
#include "pipeline/export/glb.h"
#include "pipeline/import/import.h"
#include "tests/support/lab.h"
#include "tests/support/sketch.h"

namespace squall {
namespace {

using testing::HasSubstr;

// The cards are those of the defaults.
const ClusterOptions kQuick{.atlas = 128, .fit = false};

v1::ModelAsset BoxOf(const glm::mat3& half_axes, int cuts = 1) {
  Sketch box;
  for (int axis = 0; axis < 3; ++axis) {
    for (const float side : {-1.0F, 1.0F}) {
      const glm::vec3 across = half_axes[(axis + 1) % 3] * side, along = half_axes[(axis + 2) % 3];
      box.Card(half_axes[axis] * side - along, 2.0F * along, 2.0F * across, cuts, cuts);
    }
  }
  return box.Model("box", false);
}

// Facing +Z, from (0, 0) to (4, 2).
v1::ModelAsset UprightQuad() {
  return Sketch().Card({2, 0, 0}, {0, 2, 0}, {4, 0, 0}, 1, 1).Model();
}

void GiveTexture(const Bitmap& bitmap, v1::ModelAsset& model) {
  model.add_images()->set_data(EncodePng(bitmap));
  v1::ModelTexture& texture = *model.mutable_materials(0)->mutable_base_color_texture();
  texture.set_nearest(true);
  texture.set_wrap_u(v1::ModelTexture::CLAMP);
}

glm::mat3 AnyRotation() {
  const auto angle = [] { return *rc::gen::resize(100, rc::gen::inRange(0, 628)) / 100.0F; };
  return glm::mat3_cast(glm::quat(glm::vec3{angle(), angle(), angle()}));
}

// Each case makes a whole cluster, so there are few.
template <typename Property>
void CheckAFew(Property property) {
  rc::detail::TestParams few = rc::detail::configuration().testParams;
  few.maxSuccess = 4;
  few.disableShrinking = true;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, few);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << result;
}

// What a camera in front of the cluster sees at a place in the model's XY plane.
std::optional<cards::Seen> SeenAt(const v1::ModelAsset& model, const glm::vec2& place) {
  const cards::Space space(BoundsOf(model));
  const cards::Subject subject = Must(cards::Subject::Load(model, space, true));
  cards::View view;
  view.low = view.Flatten(space.FromModel({place, 0})) - 1e-3F;
  view.high = view.low + 2e-3F;
  std::optional<cards::Seen> found;
  cards::Photograph(subject, subject.patches(), view, 1,
                    [&](size_t /*pixel*/, const cards::Seen& seen) { found = seen; });
  return found;
}

TEST(Cards, HalfAGeodesicSphereIsEvenAndHasNoOpposites) {
  for (const size_t frequency : {1, 2, 7}) {
    const std::vector<glm::vec3> all = cards::HalfGeodesicSphere(static_cast<int>(frequency));
    ASSERT_EQ(all.size(), 5 * frequency * frequency + 1);
    for (const glm::vec3& one : all) {
      float nearest = 0;
      for (const glm::vec3& other : all) {
        if (&other != &one) nearest = std::max(nearest, std::abs(glm::dot(one, other)));
      }
      // An icosahedron's edge spans 1.107 radians.
      EXPECT_NEAR(std::acos(nearest) * frequency, 1.107, 0.25);
    }
  }
}

TEST(Cards, SilhouettesOfAQuadAndOfItsHalfOverlapByAHalf) {
  const v1::ModelAsset whole = UprightQuad();
  const v1::ModelAsset half = Sketch().Card({1, 0, 0}, {0, 2, 0}, {2, 0, 0}).Model();
  const cards::Space space(BoundsOf(whole));
  const Likeness likeness = cards::MeasureLikeness(Must(cards::Subject::Load(whole, space, true)),
                                                   Must(cards::Subject::Load(half, space, true)));
  EXPECT_NEAR(likeness.area, 0.5, 0.01);
  EXPECT_NEAR(likeness.least_overlap, 0.5, 0.02);
}

TEST(Cards, ABoxGivesSixHoweverItIsTurnedOrCut) {
  const Cluster cube = Must(MakeCluster(BoxOf(glm::mat3(1)), {}, {.atlas = 256}));
  EXPECT_EQ(cube.figures.cards, 6);
  EXPECT_EQ(cube.figures.triangles, 12);
  EXPECT_LT(cube.figures.error, 1e-5);
  EXPECT_GT(cube.figures.likeness.least_overlap, 0.995);
  const v1::ModelPart& part = cube.model.parts(0);
  for (size_t i = 0; i < Positions(part).size(); ++i) {
    EXPECT_NEAR(glm::dot(Positions(part)[i], Normals(part)[i]), 1, 1e-4) << "faces outward";
  }
  CheckAFew([] {
    const glm::mat3 axes = AnyRotation() * glm::mat3(3, 0, 0, 0, 2, 0, 0, 0, 1);
    const Cluster box = Must(MakeCluster(BoxOf(axes, *rc::gen::element(1, 30)), {}, kQuick));
    RC_ASSERT(box.figures.cards == 6);
    RC_ASSERT(box.figures.error < 1e-4);
  });
}

TEST(Cards, AFlatQuadGivesOneHoweverItIsTurned) {
  CheckAFew([] {
    const glm::mat3 axes = AnyRotation();
    ClusterOptions options = kQuick;
    options.error = *rc::gen::element(0.002, 0.015, 0.5);
    const Cluster quad =
        Must(MakeCluster(Sketch().Card({9, 9, 9}, axes[0], axes[1], 1, 1).Model(), {}, options));
    RC_ASSERT(quad.figures.cards == 1);
    RC_ASSERT(quad.figures.triangles == size_t{2});
    RC_ASSERT(quad.figures.error < 1e-4);
  });
}

TEST(Cards, ACardIsCroppedAndShowsTheSourcesColourAlphaAndNormal) {
  v1::ModelAsset quad = UprightQuad();
  GiveTexture({4, 1, {255, 0, 0, 255, 0, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0, 0}}, quad);
  quad.mutable_materials(0)->mutable_base_color()->set_g(0.5F);
  const glm::vec3 low(0, -0.6F, 0.8F), high(0.6F, 0, 0.8F);
  SetAttribute(*quad.mutable_parts(0), "NORMAL", std::vector{low, low, high, high});
  const v1::ModelAsset card = Must(MakeCluster(quad, {}, kQuick)).model;

  EXPECT_NEAR(BoundsOf(card).max.x, 3, 0.05);
  EXPECT_FALSE(SeenAt(card, {1.5, 1}));
  const cards::Seen red = SeenAt(card, {0.5, 0.1}).value_or(cards::Seen{});
  const cards::Seen green = SeenAt(card, {2.5, 1.9}).value_or(cards::Seen{});
  EXPECT_LT(glm::distance(red.color, {1, 0, 0}), 0.01);
  EXPECT_LT(glm::distance(green.color, {0, 0.5, 0}), 0.01);
  EXPECT_LT(glm::distance(red.normal, glm::normalize(glm::mix(low, high, 0.05F))), 0.02);
  EXPECT_LT(glm::distance(green.normal, glm::normalize(glm::mix(low, high, 0.95F))), 0.02);
  // With no normal map, the vertices alone still lean the source's way.
  for (size_t i = 0; i < 4; ++i) {
    const glm::vec3 expected = Positions(card.parts(0))[i].y < 1 ? low : high;
    EXPECT_GT(glm::dot(Normals(card.parts(0))[i], expected), 0.95);
  }
  const Bitmap atlas = Must(DecodeImage(card.images(0).data()));
  for (size_t i = 0; i < atlas.rgba.size(); i += 4) {
    ASSERT_GT(atlas.rgba[i] + atlas.rgba[i + 1], 180) << "the atlas is flooded";
  }
}

TEST(Cards, VertexColoursTintTheAtlasUnlessTheyAreData) {
  v1::ModelAsset quad = UprightQuad();
  SetAttribute(*quad.mutable_parts(0), "COLOR_0", std::vector(4, glm::vec3(0.25F)));
  v1::BakeAsset bake;
  for (const float expected : {0.25F, 1.0F}) {
    const v1::ModelAsset card = Must(MakeCluster(quad, bake, kQuick)).model;
    EXPECT_NEAR(SeenAt(card, {1, 1}).value_or(cards::Seen{}).color.r, expected, 0.01);
    bake.set_color_is_data(true);
  }
}

TEST(Cards, TheErrorHoldsUnlessTheCardsRunOut) {
  const v1::ModelAsset fern = Must(BuiltinModel("fern"));
  const auto figures = [&](double error, int max_cards) {
    return Must(MakeCluster(fern, {},
                            {.error = error, .max_cards = max_cards, .atlas = 128, .fit = false}))
        .figures;
  };
  const ClusterFigures fine = figures(0.03, 200), coarse = figures(0.1, 200),
                       few = figures(0.03, 5);
  EXPECT_LE(fine.error, 0.03);
  EXPECT_LE(coarse.error, 0.1 + 1e-6);
  EXPECT_GT(fine.cards, coarse.cards);
  EXPECT_FALSE(fine.capped);
  EXPECT_TRUE(few.capped);
  EXPECT_EQ(few.cards, 5);
  EXPECT_GT(few.error, 0.03);
}

TEST(Cards, MovingFacesHelpsAndSoDoesFittingAlpha) {
  const v1::ModelAsset flower = Must(BuiltinModel("flower"));
  const auto figures = [&](bool refine, bool fit) {
    return Must(MakeCluster(flower, {},
                            {.max_cards = 12, .atlas = 512, .refine = refine, .fit = fit}))
        .figures;
  };
  const ClusterFigures greedy = figures(false, false), moved = figures(true, false);
  EXPECT_LT(moved.mean_error, 0.8 * greedy.mean_error);
  EXPECT_GT(moved.likeness.overlap, greedy.likeness.overlap + 0.02);
  EXPECT_GT(figures(true, true).likeness.overlap, moved.likeness.overlap + 0.02);
}

TEST(Cards, TheResultIsValidRepeatsExactlyAndKeepsTheSourcesHeightAndUnits) {
  v1::ModelAsset tree = SketchTree();
  tree.set_metres_per_unit(0.01);
  const v1::BakeAsset bake = Must(BakeModel(tree));
  std::vector<double> shares;
  ClusterOptions options{.atlas = 256};
  const Cluster first = Must(MakeCluster(tree, bake, options));
  options.progress = [&](std::string_view /*stage*/, double done) {
    shares.push_back(done);
    return true;
  };
  const Cluster second = Must(MakeCluster(tree, bake, options));
  EXPECT_EQ(EncodeModel(first.model).hash, EncodeModel(second.model).hash);
  EXPECT_EQ(EncodeBake(first.bake).hash, EncodeBake(second.bake).hash);
  EXPECT_OK(ValidateModel(first.model));
  EXPECT_OK(ValidateBake(first.bake, first.model));
  EXPECT_EQ(first.model.metres_per_unit(), 0.01);
  EXPECT_NEAR(BoundsOf(first.model).min.y, BoundsOf(tree).min.y, 1e-4);
  EXPECT_NEAR(BoundsOf(first.model).max.y, BoundsOf(tree).max.y, 1e-4);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);

  const AttributeView trunk = WindAttribute(first.bake.parts(0), kWindTrunk);
  ASSERT_GT(trunk.size(), 4 * first.figures.cards);
  for (size_t i = 0; i < trunk.size(); ++i) {
    const glm::vec3 position = Positions(first.model.parts(0))[i];
    EXPECT_LT(glm::length(position + glm::vec3(trunk[i])), 0.05) << "leads to the foot";
    EXPECT_NEAR(trunk[i].w, position.y / 8, 0.01);
  }
}

TEST(Cards, RefusesWhatItCannotDoAndStopsWhenAsked) {
  v1::ModelAsset quad = UprightQuad();
  EXPECT_THAT(MakeCluster(quad, {}, {.error = NAN}), FailsWith("the error is nan"));
  EXPECT_THAT(MakeCluster(quad, {}, {.max_cards = 0}), FailsWith("between 1 and 256"));
  EXPECT_THAT(MakeCluster(quad, {}, {.atlas = 5000}), FailsWith("between 64 and 4096"));
  const auto until_half = [](std::string_view /*stage*/, double done) { return done < 0.5; };
  EXPECT_TRUE(
      absl::IsCancelled(MakeCluster(quad, {}, {.atlas = 64, .progress = until_half}).status()));
  GiveTexture({1, 1, {9, 9, 9, 0}}, quad);
  EXPECT_THAT(MakeCluster(quad, {}), FailsWith("nothing to see"));
  SetAttribute(*quad.mutable_parts(0), "POSITION", std::vector(4, glm::vec3(1)));
  EXPECT_THAT(MakeCluster(quad, {}), FailsWith("nothing to see"));
}

TEST(CardsCommand, WritesAClusterAndItsSheetOrNothing) {
  const TempFolder folder;
  folder.Write("box.glb", Must(WriteGlb(BoxOf(glm::mat3(1)))));
  const auto squall = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {Program("squall"), "cards", "box.glb", "--atlas", "64", "-o"});
    return RunCommand(words, {.folder = folder.path()});
  };
  const Finished done = squall({"out.glb", "--no-fit", "--sheet", "sheet.png", "--json"});
  EXPECT_THAT(done.out, HasSubstr(R"("cards": 6,)"));
  EXPECT_THAT(done.err, HasSubstr("% choosing cards"));
  EXPECT_EQ(Must(ImportModel(folder / "out.glb")).model.images_size(), 2);
  EXPECT_EQ(Must(DecodeImage(Must(ReadFile(folder / "sheet.png", 1 << 24)))).width, 1536);
  for (const std::vector<std::string>& words : {std::vector<std::string>{"bad.obj"},
                                                {"box.glb"},
                                                {"bad.glb", "--error", "0"},
                                                {"bad.glb", "--sheet", "sheet.jpg"}}) {
    EXPECT_EQ(squall(words).exit_code, 2) << words.back();
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "bad.glb"));
}

// A point of a model that the alpha test leaves.
struct Spot {
  cards::Subject::Face face;
  glm::vec2 place;
  glm::vec3 position;
};

// Spread evenly over all that is above a height, in the units of `space`.
std::vector<Spot> SpotsAbove(const v1::ModelAsset& model, const cards::Space& space, float y) {
  const cards::Subject subject = Must(cards::Subject::Load(model, space, false));
  std::vector<Spot> spots;
  glm::vec2 step(0.5F);
  float owed = 0;
  for (const cards::Patch& patch : subject.patches()) {
    const auto& [a, b, c] = patch.corners;
    if (std::max({a.y, b.y, c.y}) < y) continue;
    for (owed += 1e5F * patch.area; owed >= 1; --owed) {
      step = glm::fract(step + glm::vec2(0.7549F, 0.5698F));
      const glm::vec2 place = step.x + step.y > 1 ? 1.0F - step : step;
      const glm::vec3 position = cards::Interpolate(a, b, c, place);
      if (position.y < y || !subject.Covers(patch.face, place)) continue;
      spots.push_back({subject.face(patch.face), place, position});
    }
  }
  return spots;
}

// Where the middle of some spots is, in heights of the model, every third of a second for six
// seconds of strong wind. The first is at rest.
std::vector<glm::vec3> TrackOf(const std::vector<Spot>& spots, const std::filesystem::path& file,
                               const std::string& mode) {
  Lab lab(fmt::format(R"(
ambient: {{speed: strong}}
volume: {{cells: [8, 8, 8]}}
models: {{m: {{file: "{}", height: 8, mode: {}}}}}
instances: {{a: {{model: m}}}})",
                      file.string(), mode));
  const v1::Scene& scene = lab.world().scene().effective();
  const v1::Model& settings = scene.models().at("m");
  const RiggedModel rigged = RigModel(Must(Rig::Load(Lab::Assets(), settings)), settings);
  const auto place_of = [&](const BentBody& body, const Spot& spot) {
    const int index = static_cast<int>(spot.face.part);
    const v1::ModelPart& part = rigged.rig->model().parts(index);
    const auto bend = [&](int corner) {
      const uint32_t i = spot.face.vertices[corner];
      return BendVertexOf(body, Positions(part)[i], Normals(part)[i],
                          rigged.rig->VerticesOf(index)[i])
          .position;
    };
    return cards::Interpolate(bend(0), bend(1), bend(2), spot.place) / 8.0F;
  };
  std::vector<glm::vec3> track;
  for (int moment = 0; moment <= 18; ++moment, lab.Run(20)) {
    ForEachBody(lab.Frame(), [&](const FrameBody& body) {
      BentBody bent = BendBody(body, rigged, scene, [&](const auto&) { return &rigged; });
      if (moment == 0) bent = {.placement = bent.placement, .bend = {}};
      glm::vec3& middle = track.emplace_back(0);
      for (const Spot& spot : spots)
        middle += place_of(bent, spot) / static_cast<float>(spots.size());
    });
  }
  return track;
}

// About forty of them.
std::vector<Spot> Thinned(const std::vector<Spot>& spots) {
  std::vector<Spot> few;
  for (size_t i = 0; i < spots.size(); i += 1 + spots.size() / 40) few.push_back(spots[i]);
  return few;
}

// The cluster goes through a GLB file, and has a simulation of its own.
void ExpectSwayingAlike(const v1::ModelAsset& source, const Cluster& cluster) {
  const TempFolder folder;
  folder.Write("source.sqmodel", EncodeModel(source).bytes);
  const LoadedScene scene = Must(LoadSceneText("models: {m: {file: source.sqmodel, height: 8}}",
                                               folder / "scene.yaml", Lab::Assets()));
  const v1::Model tuning = SceneState(scene.authored, scene.library).effective().models().at("m");
  folder.Write("cluster.glb", Must(WriteGlb(WithBake(cluster.model, cluster.bake, tuning))));
  const cards::Space space(BoundsOf(source));
  const float below = space.FromModel(space.bounds.max).y - 0.12F;
  const std::vector<Spot> crown = SpotsAbove(source, space, below);
  const std::vector<Spot> copy = SpotsAbove(cluster.model, space, below);
  const Spot tip = std::ranges::max(crown, {}, [](const Spot& spot) { return spot.position.y; });
  const Spot same = std::ranges::min(
      copy, {}, [&](const Spot& spot) { return glm::distance(spot.position, tip.position); });
  for (const std::string mode : {"pivot", "skeleton", "vertex_color"}) {
    // The very tip, and then the whole of the top eighth.
    for (const auto& [of_source, of_cluster] :
         {std::pair(std::vector{tip}, std::vector{same}), {Thinned(crown), Thinned(copy)}}) {
      const std::vector<glm::vec3> a = TrackOf(of_source, folder / "source.sqmodel", mode);
      const std::vector<glm::vec3> b = TrackOf(of_cluster, folder / "cluster.glb", mode);
      float moved = 0, apart = 0;
      for (size_t i = 0; i < a.size(); ++i) {
        moved = std::max(moved, glm::distance(a[i], a[0]));
        apart = std::max(apart, glm::distance(a[i], b[i]));
      }
      EXPECT_GT(moved, 0.15) << mode;
      EXPECT_LT(apart, 0.03) << mode;
    }
  }
}

TEST(Cards, AConifersTopSwaysWithItsSourceInEveryMode) {
  const v1::ModelAsset tree = Must(BuiltinModel("conifer"));
  ExpectSwayingAlike(tree, Must(MakeCluster(tree, Must(BakeModel(tree)), kQuick)));
}

void ExpectLikeItsSource(const std::string& file, double least_overlap) {
  const v1::ModelAsset tree = Must(ImportModel(SharedPath("assets/models/" + file))).model;
  const Cluster cluster = Must(MakeCluster(tree, Must(BakeModel(tree))));
  EXPECT_LE(cluster.figures.cards, 40);
  EXPECT_GE(cluster.figures.likeness.least_overlap, least_overlap);
  EXPECT_GE(cluster.figures.likeness.least_area, 0.9);
  EXPECT_LE(cluster.figures.likeness.most_area, 1.1);
  ExpectSwayingAlike(tree, cluster);
}

TEST(CardsOfArtistsTrees, Broadleaf) {
  SKIP_WITHOUT_SHARED();
  ExpectLikeItsSource("broadleaf/scene.gltf", 0.8);
}

TEST(CardsOfArtistsTrees, FbxTree) {
  SKIP_WITHOUT_SHARED();
  ExpectLikeItsSource("fbxtree/tree.fbx", 0.8);
}

// It falls short of 0.8, for the reason in docs/cards.md. This keeps what it does reach.
TEST(CardsOfArtistsTrees, Pine) {
  SKIP_WITHOUT_SHARED();
  ExpectLikeItsSource("pine/scene.gltf", 0.67);
}

TEST(CardsOfArtistsTrees, ThePineOverlapsItselfLittleWhenMovedByUnderAPixel) {
  SKIP_WITHOUT_SHARED();
  const v1::ModelAsset pine = Must(ImportModel(SharedPath("assets/models/pine/scene.gltf"))).model;
  const cards::Space space(BoundsOf(pine));
  cards::Space moved = space;
  moved.middle += glm::normalize(glm::vec3(1)) * (0.004F * space.size);
  const Likeness likeness = cards::MeasureLikeness(Must(cards::Subject::Load(pine, space, true)),
                                                   Must(cards::Subject::Load(pine, moved, true)));
  EXPECT_NEAR(likeness.overlap, 0.73, 0.02);
}

}  // namespace
}  // namespace squall
