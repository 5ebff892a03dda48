#include "common/disintegration/surface_points.h"
#include "common/scene/schema.h"
#include "tests/client/render/filmed_lab.h"

namespace squall::render {
namespace {

constexpr std::string_view kMotionOff =
    "gravity: 0, drag: 0, collide: false, lifetime: 15, lifetime_variation: 0, variation: 0";
constexpr std::string_view kGreenMotes = "color_from: emitter, color: [0, 1, 0], glow: 1";
const glm::ivec3 kMoteGreen{0, 255, 0};

int CountColor(const Bitmap& picture, const glm::ivec3& color) {
  return CountPixels(picture, [&](const glm::ivec3& pixel) { return pixel == color; });
}

glm::dvec3 MeanOf(const std::vector<glm::dvec3>& places) {
  glm::dvec3 sum(0);
  for (const glm::dvec3& place : places) sum += place;
  return sum / static_cast<double>(places.size());
}

double ShareOf(const std::vector<glm::dvec3>& places,
               absl::FunctionRef<bool(const glm::dvec3&)> matches) {
  return static_cast<double>(std::ranges::count_if(places, matches)) /
         static_cast<double>(places.size());
}

class Crumbling : public RenderTest {
 protected:
  Crumbling() {
    studio_->view.quality = Quality{.shadow_texels = 0, .antialias = false};
    studio_->view.options.motors = studio_->view.options.actors = false;
  }

  // Adds an instance of the model, and a disintegration of that name with those fields.
  void Add(const std::string& name, const v1::ModelAsset& model, std::string_view fields,
           const glm::dvec3& position = {0, 1, 0}, const glm::dmat3& axes = glm::dmat3(1)) {
    studio_->AddModel(name, model);
    v1::Disintegration& settings = (*studio_->scene.mutable_disintegrations())[name];
    settings = Lab(fmt::format("disintegrations: {{d: {{{}}}}}", fields))
                   .world()
                   .scene()
                   .effective()
                   .disintegrations()
                   .at("d");
    settings.set_instance(studio_->AddInstance(name, position, axes).name());
    studio_->frame.add_disintegrations()->set_name(name);
  }

  Bitmap DrawAt(float reference, double seconds_later = 1.0 / 60) {
    studio_->frame.set_time(studio_->frame.time() + seconds_later);
    for (v1::DisintegrationState& state : *studio_->frame.mutable_disintegrations())
      state.set_reference(reference);
    return studio_->Draw();
  }

  // As a seek does.
  void StartAgain() { DrawAt(0, -1); }

  v1::Disintegration& Settings() { return studio_->scene.mutable_disintegrations()->at("d"); }
  MoteCount Motes(const std::string& name = "d") {
    return Must(studio_->renderer->CountMotes())[name];
  }
};

TEST_F(Crumbling, APixelTurnsIntoItsParticleOnTheFrameThatItGoes) {
  Add("d", MagentaPlate(3, 2), fmt::format("particles: {{{}, {}}}", kMotionOff, kGreenMotes));
  // The same frames with no particles show which pixels are left.
  Settings().mutable_particles()->set_density(0);
  const std::array references = {0.0F, 0.1F, 0.35F, 0.36F, 0.8F, 1.0F};
  std::vector<int> left;
  left.reserve(references.size());
  for (const float reference : references) left.push_back(CountMagenta(DrawAt(reference)));
  EXPECT_NEAR(left[2], 0.65 * left[0], 0.08 * left[0]);
  Settings().mutable_particles()->set_density(1);
  for (const bool prepass : {true, false}) {
    studio_->view.quality->depth_prepass = prepass;
    StartAgain();
    for (size_t i = 0; i < references.size(); ++i) {
      const Bitmap picture = DrawAt(references[i]);
      EXPECT_EQ(CountMagenta(picture), left[i]) << i;
      EXPECT_EQ(CountColor(picture, kMoteGreen), left[0] - left[i]) << i;
      EXPECT_EQ(Motes().born, left[0] - left[i]) << i;
    }
  }
}

TEST_F(Crumbling, EachCoveredPixelEmitsOnceWhereTrianglesOverlapAndAQuarterAtTwiceTheDistance) {
  v1::ModelAsset layered = MagentaPlate(3, 2);
  for (const float depth : {0.0F, -0.3F}) {
    v1::ModelPart part = layered.parts(0);
    std::vector<glm::vec3> positions(Positions(part).begin(), Positions(part).end());
    for (glm::vec3& position : positions) position += glm::vec3(depth, 0, depth);
    SetAttribute(part, "POSITION", positions);
    *layered.add_parts() = part;
  }
  Add("d", layered, fmt::format("particles: {{{}}}", kMotionOff));
  std::vector<double> born;
  for (const double distance : {6, 12}) {
    studio_->view.camera.position.z = distance;
    StartAgain();
    const Bitmap whole = DrawAt(0);
    for (int step = 1; step <= 7; ++step)
      EXPECT_EQ(CountDifferent(DrawAt(static_cast<float>(step) / 7), whole), 0) << step;
    EXPECT_EQ(Motes().born, CountMagenta(whole));
    born.push_back(static_cast<double>(Motes().born));
  }
  RecordProperty("share_at_twice_the_distance", fmt::format("{}", born[1] / born[0]));
  EXPECT_NEAR(born[1] / born[0], 0.25, 0.01);
}

TEST_F(Crumbling, WithMotionOffTheParticlesRedrawALitModel) {
  studio_->view.camera = {{1, 1.3, 2.4}, {0, 0.9, 0}};
  FilmedLab film(*studio_, fmt::format(R"(
models: {{m: {{builtin: figure}}}}
actors: {{a: {{model: m, clip: run, clip_speed: 0}}}}
disintegrations: {{d: {{actor: a, duration: 0.2, particles: {{{}}}}}}})",
                                       kMotionOff));
  const Bitmap whole = film.Draw();
  int most_different = 0;
  for (int frame = 0; frame < 6; ++frame)
    most_different = std::max(most_different, CountDifferent(film.Draw(2), whole, 1));
  const uint64_t born = film.Motes().born;
  RecordProperty("different", fmt::format("{} of {}", most_different, born));
  EXPECT_GT(born, 3000);
  EXPECT_LE(most_different, born / 100);
}

TEST_F(Crumbling, AJumpThatFillsTheScreenStaysWithinTheBufferAndThinsEvenly) {
  studio_->view.width = 800;
  studio_->view.height = 600;
  studio_->view.options.ground = false;
  Add("d", MagentaPlate(40, 40), fmt::format("particles: {{{}}}", kMotionOff), {0, -18, 0});
  ASSERT_EQ(CountMagenta(DrawAt(0)), 800 * 600);
  const Bitmap picture = DrawAt(1);
  const uint64_t born = Motes().born;
  EXPECT_THAT(born, testing::AllOf(testing::Le(131072), testing::Gt(128000)));
  std::array<int, 48> tiles{};
  for (int y = 0; y < 600; ++y) {
    for (int x = 0; x < 800; ++x)
      tiles[y / 100 * 8 + x / 100] += PixelAt(picture, x, y) == kMagenta;
  }
  const auto [fewest, most] = std::ranges::minmax(tiles);
  RecordProperty("born", fmt::format("{}, {} to {} a tile", born, fewest, most));
  EXPECT_GT(fewest, 0.93 * static_cast<double>(born) / 48);
  EXPECT_LT(most, 1.07 * static_cast<double>(born) / 48);
}

TEST_F(Crumbling, TwoMeshesShareTheBudgetByArea) {
  studio_->view.width = 800;
  studio_->view.height = 600;
  // The smaller has a third of the other's area, and asks for over half as many.
  Add("d", MagentaPlate(6, 7), "particles: {density: 0.6}", {-1.5, 0.1, 0});
  Add("e", MagentaPlate(2, 7), "", {3, 0.1, 0});
  studio_->view.camera = {{0, 3.6, 8.5}, {0, 3.6, 0}};
  DrawAt(0);
  DrawAt(1);
  const auto large = static_cast<double>(Motes("d").born);
  const auto small = static_cast<double>(Motes("e").born);
  RecordProperty("ratio", fmt::format("{}", large / small));
  EXPECT_NEAR(large + small, 129600, 1400);
  EXPECT_NEAR(large / small, 3, 0.15);
}

TEST_F(Crumbling, AWindowThatStumblesBackLosesNoParticleAndMakesNoneTwice) {
  Add("d", MagentaPlate(3, 2), fmt::format("particles: {{{}}}", kMotionOff));
  const int covered = CountMagenta(DrawAt(0));
  DrawAt(0.5F, 0.1);
  DrawAt(0.45F, -0.01);
  DrawAt(1, 0.1);
  EXPECT_EQ(Motes().born, covered);
}

TEST_F(Crumbling, ThinsByDensityAndSizeAndEmitsEarly) {
  Add("d", MagentaPlate(3, 2), "pattern: sweep, roughness: 0");
  const double covered = CountMagenta(DrawAt(0));
  const auto share_born = [&] {
    StartAgain();
    for (int step = 1; step <= 10; ++step) DrawAt(static_cast<float>(step) / 10, 0.02);
    return static_cast<double>(Motes().born) / covered;
  };
  Settings().mutable_particles()->set_density(0.4);
  EXPECT_NEAR(share_born(), 0.4, 0.03);
  Settings().mutable_particles()->set_density(1);
  Settings().mutable_particles()->set_size(2 * std::sqrt(6 / covered));
  EXPECT_NEAR(share_born(), 0.25, 0.03);
  // The front moves 0.125 a frame, so a pixel emits on two frames before the one on which it goes.
  Settings().mutable_particles()->set_size(0);
  Settings().set_early(0.25);
  EXPECT_NEAR(share_born(), 3, 0.05);
}

TEST_F(Crumbling, PatternsTakeTheSurfaceInTheirOrder) {
  Add("d", MagentaPlate(4, 2), "roughness: 0, particles: {density: 0}");
  const auto left_at = [&](float reference) {
    const Bitmap picture = DrawAt(reference);
    std::string left;
    for (const glm::dvec3 spot : {glm::dvec3(-1, 2.5, 0), {1, 2.5, 0}, {-1, 1.5, 0}, {1, 1.5, 0}})
      left += studio_->ColorAt(picture, spot) == kMagenta ? '#' : '.';
    return left;
  };
  Settings().set_pattern(v1::Disintegration::SWEEP);
  EXPECT_EQ(left_at(0.2F), "####");
  EXPECT_EQ(left_at(0.3F), "..##");
  Settings().set_pattern(v1::Disintegration::POINT);
  SetVector(Settings().mutable_point(), {2, 0, 0});
  EXPECT_EQ(left_at(0.3F), "###.");
  EXPECT_EQ(left_at(0.5F), "#.#.");

  v1::ModelAsset image = Plate(1, 1);
  image.mutable_height_map()->set_columns(2);
  image.mutable_height_map()->set_rows(2);
  image.mutable_height_map()->set_samples(std::string("\0\xe0\0\x20\0\x60\0\xa0", 8));
  studio_->AddModel("image", image);
  Settings().set_texture("image");
  Settings().set_pattern(v1::Disintegration::TEXTURE);
  EXPECT_EQ(left_at(0.25F), "#.##");
  EXPECT_EQ(left_at(0.5F), "#..#");
  EXPECT_EQ(left_at(0.75F), "#...");
}

TEST_F(Crumbling, AnEdgeCharsAndThenGlowsAlsoWhenMirrored) {
  Add("d", MagentaPlate(4, 4),
      "pattern: sweep, roughness: 0, edge: 0.5, glow: 0.4, char_color: [0, 0, 1], glow_color: [1, "
      "0, 0], particles: {density: 0}",
      {0, 0.1, 0}, Scaling(-1, 1, 1));
  const Bitmap whole = DrawAt(0);
  EXPECT_EQ(studio_->ColorAt(whole, {0, 4, 0}), kMagenta);
  // The front is a quarter of the way down.
  const Bitmap picture = DrawAt(0.5F);
  EXPECT_THAT(studio_->ColorAt(picture, {0, 3, 0}), ColorNear({255, 0, 0}));
  EXPECT_THAT(studio_->ColorAt(picture, {0, 2.2, 0}), ColorNear({0, 0, 255}));
  EXPECT_EQ(studio_->ColorAt(picture, {0, 1, 0}), kMagenta);
}

TEST_F(Crumbling, TheShadowGoesWithTheSurface) {
  studio_->view.quality = kFullQuality;
  studio_->view.camera = {{3, 9, -8}, {2, 0, -1}};
  Add("d", Plate(2, 4), "pattern: sweep, roughness: 0, particles: {density: 0}", {0, 0, 0});
  const auto shade_under = [&](const Bitmap& picture, double height) {
    return Brightness(studio_->ColorAt(picture, glm::dvec3(0.62, 0, -0.42) * (height / 0.66)));
  };
  const Bitmap whole = DrawAt(0), half = DrawAt(0.5F), gone = DrawAt(1);
  EXPECT_LT(shade_under(whole, 3.5), shade_under(gone, 3.5) - 20);
  EXPECT_NEAR(shade_under(half, 3.5), shade_under(gone, 3.5), 2);
  EXPECT_LT(shade_under(half, 1.4), shade_under(gone, 1.4) - 20);
}

TEST_F(Crumbling, ParticlesTakeTheMaterialsColourAndTurnToTheirOwn) {
  Add("d", MagentaPlate(3, 2),
      "particles: {gravity: 0, lifetime: 2, lifetime_variation: 0, variation: 0, fade_out: 0, "
      "color_from: material, color: [0, 1, 0], glow: 1, blend: 0.5}");
  DrawAt(0);
  EXPECT_THAT(studio_->ColorAt(DrawAt(1, 0.001), {0, 2, 0}), ColorNear(kMagenta));
  EXPECT_THAT(studio_->ColorAt(DrawAt(1, 0.5), {0, 2, 0}), ColorNear({128, 128, 128}));
  EXPECT_THAT(studio_->ColorAt(DrawAt(1, 1), {0, 2, 0}), ColorNear(kMoteGreen));
  EXPECT_EQ(CountColor(DrawAt(1, 0.6), kMoteGreen), 0);
}

TEST_F(Crumbling, ParticlesTakeUpTheWindAtAnyFrameRateUptimeAndPlace) {
  studio_->view.width = studio_->view.height = 48;
  Add("d", MagentaPlate(1, 1), "normal_speed: 1, particles: {gravity: 0, drag: 2, variation: 0}");
  Store({10, 0, 0}, *studio_->frame.mutable_ambient()->mutable_velocity());
  studio_->frame.mutable_ambient()->set_gust_size(20);
  for (const auto& [rate, away] : {std::pair(30, 0.0), {60, 1e5}, {120, 0.0}}) {
    Store({away, 1.5, 0}, glm::dmat3(1), *studio_->frame.mutable_instances(0)->mutable_placement());
    studio_->view.camera = {{away, 2, 10}, {away, 2, 0}};
    DrawAt(0, 7 * 86400);
    DrawAt(1, 1e-5);
    for (int frame = 0; frame < rate; ++frame) DrawAt(1, 1.0 / rate);
    const glm::dvec3 place = MeanOf(Motes().positions);
    DrawAt(1, 0.002);
    EXPECT_NEAR((MeanOf(Motes().positions).x - place.x) / 0.002, 8.647, 0.086) << rate;
    // The normal's 1 m/s has taken it (1 - exp(-2)) / 2.
    EXPECT_NEAR(place.z, 0.432, 0.02) << rate;
  }
}

TEST_F(Crumbling, ParticlesLandOnWhatTheDepthBufferHolds) {
  studio_->view.camera = {{0, 5, 6}, {0, 1.5, 0}};
  Add("d", MagentaPlate(1, 0.5), "particles: {gravity: 9.8, lifetime: 15}", {0, 2, 0});
  studio_->AddModel("table", Plate(3, 3));
  studio_->AddInstance("table", {0, 1, 1.5}, {1, 0, 0, 0, 0, -1, 0, 1, 0});
  DrawAt(0);
  for (int frame = 0; frame < 10; ++frame) DrawAt(1, 0.2);
  const std::vector<glm::dvec3> landed = Motes().positions;
  ASSERT_GT(landed.size(), 300);
  EXPECT_EQ(ShareOf(landed, [](const glm::dvec3& at) { return at.y > 1 && at.y < 1.1; }), 1);
  DrawAt(1, 0.2);
  EXPECT_EQ(Motes().positions, landed);
}

TEST_F(Crumbling, ASinkSwallowsParticles) {
  Add("d", MagentaPlate(1, 1), "preset: portal, particles: {lifetime: 15}");
  DrawAt(0);
  DrawAt(1);
  const double before = glm::distance(MeanOf(Motes().positions), glm::dvec3(1.8, 2.8, 0));
  DrawAt(1, 0.6);
  EXPECT_LT(glm::distance(MeanOf(Motes().positions), glm::dvec3(1.8, 2.8, 0)), before - 0.5);
  for (int frame = 0; frame < 4; ++frame) DrawAt(1, 1);
  EXPECT_LT(Motes().positions.size(), Motes().born / 20);
}

constexpr std::string_view kBlownFigure = R"(
ambient: {speed: 2, gust: {amount: 0}}
volume: {cells: [4, 4, 4]}
models: {m: {builtin: figure}}
actors: {a: {model: m, clip: walk}}
disintegrations: {d: {preset: ash, actor: a, duration: 2}})";

TEST_F(Crumbling, ParticlesFreezeInAPauseAndAreMadeAgainAfterASeek) {
  studio_->view.camera = {{0.5, 1.5, 4}, {0.5, 1, 0}};
  FilmedLab film(*studio_, kBlownFigure);
  film.Draw();
  const Bitmap played = film.DrawFrames(20, 4);
  const MoteCount live = film.Motes();
  for (int frame = 0; frame < 2; ++frame) EXPECT_EQ(CountDifferent(film.Draw(), played), 0);

  film.Draw(2000);
  EXPECT_THAT(film.Motes().positions, testing::IsEmpty());
  FilmedLab sought(*studio_, kBlownFigure);
  sought.Draw(80);
  const MoteCount rebuilt = sought.Motes();
  ASSERT_GT(live.born, 1000);
  EXPECT_NEAR(static_cast<double>(rebuilt.born) / static_cast<double>(live.born), 1, 0.1);
  EXPECT_LT(glm::distance(MeanOf(rebuilt.positions), MeanOf(live.positions)), 0.08);
}

TEST_F(Crumbling, AnInnerLayerIsNotDrawnUntilItCanBeSeen) {
  FilmedLab film(*studio_, R"(
models: {m: {builtin: figure}}
instances: {skin: {model: m}, bone: {model: m, scale: 0.9}}
disintegrations: {skin: {instance: skin, duration: 1}, bone: {instance: bone, inside: skin, duration: 1}})");
  for (const auto& [ticks, drawn] : {std::pair(0, 1), {1, 2}, {60, 1}, {60, 0}}) {
    film.Draw(ticks);
    EXPECT_EQ(studio_->renderer->stats().instances, drawn) << film.lab.world().tick();
  }
}

TEST_F(Crumbling, TheKnightsAshPilesInStillAirStreamsInAGaleAndIsScatteredByTheAxe) {
  SKIP_WITHOUT_SHARED();
  studio_->view.camera = {{0, 1.6, 4}, {0, 0.8, 0}};
  const std::string scene = fmt::format(R"(
models: {{knight: {{file: '{}', height: 1.8}}}}
actors: {{hero: {{model: knight, clip: Running_A}}}}
disintegrations: {{d: {{preset: ash, actor: hero, duration: 1, particles: {{lifetime: 15}}}}}})",
                                        SharedPath("assets/models/knight/knight.glb").string());
  const auto is_piled = [](const glm::dvec3& at) {
    return at.y > 0 && at.y < 0.08 && std::hypot(at.x, at.z) < 1.5;
  };
  FilmedLab still(*studio_, scene);
  still.Draw();
  still.DrawFrames(16, 15);
  ASSERT_GT(still.Motes().positions.size(), 3000);
  const double piled = ShareOf(still.Motes().positions, is_piled);
  ASSERT_OK(still.lab.Edit({"effects.axe={preset: axe_throw, position: [0, -1.3, -5]}"}));
  still.DrawFrames(12, 5);
  const double left = ShareOf(still.Motes().positions, is_piled);

  FilmedLab gale(*studio_, scene + "\nambient: {speed: violent}");
  gale.Draw();
  gale.DrawFrames(8, 15);
  const double downwind = MeanOf(gale.Motes().positions).x;
  RecordProperty("ash", fmt::format("{} piled, {} after the axe, {} m", piled, left, downwind));
  EXPECT_GT(piled, 0.99);
  EXPECT_LT(left, 0.5);
  EXPECT_GT(downwind, 15);
  EXPECT_LT(ShareOf(gale.Motes().positions, is_piled), 0.01);
}

TEST_F(Crumbling, OnlyInSurfaceModeDoesSandFallIntoViewFromTheTopOfAWall) {
  const TempFolder folder;
  const auto wall =
      folder.Write("wall.obj", "v -2 0 0\nv 2 0 0\nv 2 8 0\nv -2 8 0\nf 1 2 3\nf 1 3 4\n");
  studio_->view.camera = {{0, 1.5, 4}, {0, 1.5, 0}};
  for (const std::string mode : {"screen", "surface"}) {
    FilmedLab film(*studio_, fmt::format(R"(
models: {{wall: {{file: '{}', preset: rigid}}}}
instances: {{wall: {{model: wall}}}}
emitters: {{sand: {{preset: sand}}}}
disintegrations: {{d: {{preset: sand, instance: wall, mode: {}, emitter: sand, duration: 8, normal_speed: 0.5}}}})",
                                         wall.string(), mode));
    const Bitmap whole = film.Draw();
    // The front is still 2 m above the picture.
    const int changed = CountDifferent(film.DrawFrames(3, 50), whole, 8);
    RecordProperty(mode, changed);
    if (mode == "screen") {
      EXPECT_EQ(changed, 0);
    } else {
      EXPECT_GT(changed, 1000);
    }
  }
}

TEST_F(Crumbling, InReverseEachParticleEndsOnItsSpotAsTheSurfaceAppears) {
  studio_->view.width = studio_->view.height = 64;
  FilmedLab film(*studio_, R"(
ambient: {speed: 5}
volume: {cells: [4, 4, 4]}
models: {m: {builtin: figure}}
actors: {a: {model: m, clip: run, position: [3, 0, -2], rotation: [0, 40, 0]}}
disintegrations: {d: {preset: assemble, actor: a, points: 2000, duration: 1}})");
  const v1::Scene& scene = film.lab.world().scene().effective();
  const v1::Disintegration& settings = scene.disintegrations().at("d");
  const RiggedModel model =
      RigModel(Must(Rig::Load(Lab::Assets(), scene.models().at("m"))), scene.models().at("m"));
  const SurfacePoints points(
      model, PatternOf(settings, model, film.lab.Frame().disintegrations(0).seed()), nullptr, 2000);
  size_t landed = 0;
  double worst = 0, farthest = 0;
  for (int tick = 0; tick < 60; ++tick) {
    film.Draw();
    const v1::Frame frame = film.lab.Frame();
    const std::vector<glm::dvec3> flying = film.Motes().positions;
    film.lab.Run(1);
    const auto appearing =
        points.Between(CutAt(FrontAt(settings, film.lab.Frame().disintegrations(0).reference())),
                       CutAt(FrontAt(settings, frame.disintegrations(0).reference())));
    ASSERT_LE(appearing.size(), flying.size());
    ForEachBody(frame, [&](const FrameBody& body) {
      const BentBody bent =
          BendBody(body, model, scene, [&](const std::string&) { return &model; });
      PosedSurface surface(points, bent);
      for (size_t i = 0; i < appearing.size(); ++i) {
        const glm::dvec3 spot =
            bent.placement.position + glm::dvec3(surface.At(appearing[i]).position);
        worst = std::max(worst, glm::distance(spot, flying[flying.size() - appearing.size() + i]));
      }
    });
    landed += appearing.size();
    for (const glm::dvec3& place : flying) farthest = std::max(farthest, 3 - place.x);
  }
  RecordProperty("worst_metres", fmt::format("{}", worst));
  EXPECT_EQ(landed, 2000);
  EXPECT_LT(worst, 0.001);
  EXPECT_GT(farthest, 2);
}

}  // namespace
}  // namespace squall::render
