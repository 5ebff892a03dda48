#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <thread>
#include <vector>

#include "client/render/cluster_cache.h"
#include "client/render/cluster_files.h"
#include "common/base/files.h"
#include "tests/client/render/studio.h"
#include "tests/support/lab.h"

namespace squall::render {
namespace {

// Clusters take a while, so the tests share them as runs of a program do.
const std::filesystem::path& SharedClusterFolder() {
  static const TempFolder folder;
  return folder.path();
}

double MeanDifference(const Bitmap& a, const Bitmap& b) {
  double sum = 0;
  for (size_t i = 0; i < a.rgba.size(); ++i) sum += std::abs(a.rgba[i] - b.rgba[i]);
  return sum / static_cast<double>(a.rgba.size());
}

// A conifer that leans in a strong wind, and fades between 21 and 30 m.
class ClustersTest : public RenderTest {
 protected:
  void SetUp() override {
    Lab lab(R"(
      ambient: {speed: strong}
      models:
        tree: {builtin: conifer, height: 8, cards: {enabled: true, distance: 30, atlas: 512}}
      instances: {tree: {model: tree}}
    )");
    lab.Run(90);
    Studio& s = *studio_;
    s.frame = lab.Frame();
    s.scene = lab.world().scene().effective();
    for (const std::string& hash : {tree().asset(), tree().baked()})
      s.assets.Put(Lab::Assets().Find(hash)->bytes);
    s.renderer = Must(Renderer::Create(*s.device, SharedClusterFolder()));
    s.view.width = 200;
    s.view.height = 150;
    s.view.quality = Quality{.shadow_texels = 512};
  }

  v1::Model& tree() { return studio_->scene.mutable_models()->at("tree"); }
  v1::Cards& cards() { return *tree().mutable_cards(); }
  const RenderStats& stats() { return studio_->renderer->stats(); }

  // The lens keeps the tree and its shadow the same size, so only the detail changes much.
  Bitmap DrawFrom(double metres) {
    const glm::dvec3 middle(0, 4, 0);
    studio_->view.camera = {middle + metres * glm::normalize(glm::dvec3(0.3, 0.55, 1)),
                            middle + glm::dvec3(2, -1, 0),
                            glm::degrees(2 * std::atan(5.5 / metres))};
    return studio_->Draw();
  }
};

TEST_F(ClustersTest, FarInstancesAreClustersAndNearOnesAreTheModel) {
  DrawFrom(31);
  ASSERT_EQ(stats().clusters.size(), 1);
  const ClusterReport report = stats().clusters[0];
  EXPECT_FALSE(report.pending);
  EXPECT_LT(report.triangles * 8, report.source_triangles);
  EXPECT_EQ(stats().triangles, report.triangles);
  EXPECT_EQ(stats().clustered, 1);
  DrawFrom(25);
  EXPECT_EQ(stats().triangles, report.triangles + report.source_triangles);
  EXPECT_EQ(stats().instances, 1);

  cards().set_shadow(false);
  const Bitmap near = DrawFrom(20);
  studio_->scene.mutable_instances()->at("tree").set_detail(v1::Instance::CARDS);
  DrawFrom(20);
  EXPECT_EQ(stats().triangles, report.triangles);
  studio_->scene.mutable_instances()->at("tree").set_detail(v1::Instance::SOURCE);
  DrawFrom(100);
  EXPECT_EQ(stats().triangles, report.source_triangles);
  tree().clear_cards();
  // The shadow map is fitted a little more tightly.
  EXPECT_LT(MeanDifference(DrawFrom(20), near), 0.5);
  EXPECT_THAT(stats().clusters, testing::IsEmpty());
}

TEST_F(ClustersTest, TheDistanceGrowsWithTheInstance) {
  Store({0, 0, 0}, Scaling(2, 2, 2), *studio_->frame.mutable_instances(0)->mutable_placement());
  DrawFrom(55);
  EXPECT_EQ(stats().clustered, 0);
  DrawFrom(65);
  EXPECT_EQ(stats().clustered, 1);
}

TEST_F(ClustersTest, OnABudgetClustersComeNearerAsTheResolutionFalls) {
  studio_->view.quality = Quality{.resolution = 0.5F};
  DrawFrom(16);
  EXPECT_EQ(stats().clustered, 0);
  studio_->view.quality = Quality{.resolution = 0.5F, .most_triangles = 100'000};
  DrawFrom(16);
  EXPECT_EQ(stats().clustered, 1);
}

TEST_F(ClustersTest, AWalkTowardATreeShowsNoPopInItOrItsShadow) {
  for (const bool casts_always : {true, false}) {
    SCOPED_TRACE(casts_always);
    cards().set_shadow(casts_always);
    // At each place, what the step there changed beyond the view: the picture is compared with one
    // from the same camera that has the detail of the place before.
    const auto largest_step = [&](double fade, double from, double to) {
      constexpr double kStride = 0.5;
      cards().set_fade(fade);
      double largest = 0;
      for (int step = 0; from - step * kStride > to; ++step) {
        const double metres = from - step * kStride;
        cards().set_distance(30 * metres / (metres + kStride));
        const Bitmap before = DrawFrom(metres);
        cards().set_distance(30);
        largest = std::max(largest, MeanDifference(before, DrawFrom(metres)));
      }
      return largest;
    };
    const double pop = largest_step(0, 30.25, 29.5);
    const double step = largest_step(0.3, 30.75, 20);
    RecordProperty(casts_always ? "share_of_pop" : "share_of_pop_with_shadow",
                   std::to_string(step / pop));
    EXPECT_GT(pop, 0.2);
    EXPECT_LT(step, pop / 8);
  }
}

TEST_F(ClustersTest, TheClusterCanCastTheSameShadowAtEveryDistance) {
  // Straight down on the shadow's far half, with the tree out of sight.
  studio_->view.camera = {{6, 6, -4}, {6, 0, -4.1}, 35};
  const auto shadow = [&](double distance, bool casts_always) {
    cards().set_distance(distance);
    cards().set_shadow(casts_always);
    return studio_->Draw();
  };
  const Bitmap far = shadow(1, true);
  EXPECT_EQ(CountDifferent(shadow(8.5, true), far), 0);
  EXPECT_EQ(CountDifferent(shadow(100, true), far), 0);
  const Bitmap own = shadow(100, false);
  EXPECT_GT(CountDifferent(own, far, 8), 100);

  studio_->frame.clear_instances();
  const Bitmap bare = studio_->Draw();
  EXPECT_NEAR(MeanDifference(far, bare) / MeanDifference(own, bare), 1, 0.2);
}

TEST_F(ClustersTest, AClusterIsAsBrightAsItsModelAndLeansWithIt) {
  studio_->view.options.ground = false;
  studio_->view.quality = kStillQuality;
  cards().set_shadow(false);
  const auto measure = [&](double distance, const glm::dvec3& eye) {
    studio_->view.camera = {eye, {0, 4, 0}, 22};
    studio_->frame.mutable_instances(0)->set_hidden(true);
    const Bitmap sky = studio_->Draw();
    studio_->frame.mutable_instances(0)->set_hidden(false);
    cards().set_distance(distance);
    const Bitmap picture = studio_->Draw();
    glm::dvec3 sum(0);  // Pixels, their brightness, and their places across.
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) {
        const glm::ivec3 color = PixelAt(picture, x, y);
        if (color != PixelAt(sky, x, y)) sum += glm::dvec3(1, Brightness(color), x);
      }
    }
    return glm::dvec3(sum.x, sum.y / sum.x, sum.z / sum.x);
  };
  // With the sun to one side, behind the camera, and behind the tree.
  for (const glm::dvec3 eye : {glm::dvec3(14, 6, 21), {-21, 6, 14}, {21, 6, -14}}) {
    const glm::dvec3 model = measure(100, eye), cluster = measure(1, eye);
    RecordProperty(fmt::format("brightness_from_{}", eye.x), std::to_string(cluster.y / model.y));
    EXPECT_NEAR(cluster.x / model.x, 1, 0.1);
    EXPECT_NEAR(cluster.y / model.y, 1, 0.1);
    EXPECT_NEAR(cluster.z, model.z, 1);
  }
}

TEST_F(ClustersTest, AFadeIsTheSameWithoutThePrePassOrCulling) {
  const Bitmap picture = DrawFrom(25);
  studio_->view.cull = false;
  EXPECT_EQ(CountDifferent(DrawFrom(25), picture), 0);
  studio_->view.quality = Quality{.shadow_texels = 512, .depth_prepass = false};
  EXPECT_EQ(CountDifferent(DrawFrom(25), picture), 0);
}

TEST_F(ClustersTest, APictureIsTheSameFromAFreshAKeptOrADamagedCluster) {
  const TempFolder folder;
  cards().set_max_cards(4);
  cards().set_atlas(64);
  const auto draw_anew = [&] {
    studio_->renderer = Must(Renderer::Create(*studio_->device, folder.path()));
    return DrawFrom(40);
  };
  const Bitmap fresh = draw_anew();
  const std::string key = std::filesystem::directory_iterator(folder.path())->path().filename();
  EXPECT_EQ(CountDifferent(draw_anew(), fresh), 0);

  // What is on disk is really used.
  Cluster marked = FindCluster(folder.path(), key).value_or(Cluster());
  marked.figures.cards = 99;
  KeepCluster(folder.path(), key, marked);
  draw_anew();
  EXPECT_EQ(stats().clusters.at(0).cards, 99);

  std::string bytes = Must(ReadFile(folder / key, 1 << 24));
  bytes[bytes.size() / 2] ^= 1;
  folder.Write(key, bytes);
  EXPECT_EQ(CountDifferent(draw_anew(), fresh), 0);
  EXPECT_EQ(stats().clusters.at(0).cards, 4);
}

TEST_F(ClustersTest, AWindowNeverWaitsAndKeepsWhatItHasUntilADraftIsMade) {
  Bindings bindings(*studio_->device);
  ModelCache models(*studio_->device, bindings);
  Must(models.Update(studio_->snapshot()));
  ClusterCache clusters(*studio_->device, bindings, {});
  const auto update = [&] {
    Must(clusters.Update(studio_->scene, models, /*wait=*/false));
    return clusters.Find("tree");
  };
  cards().set_max_cards(3);
  cards().set_atlas(64);
  EXPECT_EQ(update(), nullptr);
  EXPECT_TRUE(clusters.Reports().at(0).pending);
  Must(clusters.Update(studio_->scene, models, /*wait=*/true));

  cards().set_max_cards(2);
  std::vector<std::pair<int, bool>> shown;
  do {
    const GpuCluster* cluster = update();
    ASSERT_NE(cluster, nullptr);
    const std::pair now(cluster->figures.cards, cluster->draft);
    if (shown.empty() || shown.back() != now) shown.push_back(now);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  } while (clusters.Reports().at(0).pending);
  EXPECT_THAT(shown,
              testing::ElementsAre(std::pair(3, false), std::pair(2, true), std::pair(2, false)));
}

TEST_F(ClustersTest, AModelThatCannotBeClusteredIsNamed) {
  v1::ModelAsset clear = Plate(1, 1);
  SetTexture({1, 1, {255, 255, 255, 0}}, clear);
  clear.mutable_materials(0)->set_alpha_mode(v1::ModelMaterial::ALPHA_MASK);
  tree().clear_cards();
  studio_->AddModel("clear", clear).mutable_cards()->set_enabled(true);
  studio_->Draw();
  EXPECT_THAT(
      stats().problems,
      testing::ElementsAre(testing::StartsWith("models.clear.cards: the model has nothing")));
}

}  // namespace
}  // namespace squall::render
