#include <algorithm>
#include <filesystem>
#include <vector>

#include "client/render/framing.h"
#include "pipeline/builtin/builtin.h"
#include "pipeline/import/import.h"
#include "tests/client/render/studio.h"

namespace squall::render {
namespace {

class ArtistsModelsTest : public RenderTest {
 protected:
  // The share of a framed picture that the model changes, from the better of its two sides.
  double ShareCoveredBy(const v1::ModelAsset& model) {
    Studio& s = *studio_;
    s.view.width = s.view.height = 200;
    s.view.quality = Quality{.shadow_texels = 256};
    s.AddModel("model", model).set_height(2);
    double best = 0;
    for (const double turn : {1, -1}) {
      s.frame.clear_instances();
      s.AddInstance("model", {0, 3, 0}, Scaling(turn, 1, turn));
      s.view.camera = CameraFraming(s.snapshot(), 1);
      const Bitmap picture = s.Draw();
      EXPECT_THAT(s.renderer->stats().problems, testing::IsEmpty());
      s.frame.clear_instances();
      const Bitmap empty = Must(s.renderer->DrawToBitmap(s.snapshot(), s.view));
      best = std::max(best, CountDifferent(picture, empty, 8) / 40'000.0);
      if (best > kLeastShare) break;
    }
    return best;
  }

  static constexpr double kLeastShare = 0.01;
};

TEST_F(ArtistsModelsTest, EveryBuiltinModelDraws) {
  for (const std::string& name : BuiltinModelNames()) {
    EXPECT_GT(ShareCoveredBy(Must(BuiltinModel(name))), kLeastShare) << name;
  }
}

TEST_F(ArtistsModelsTest, TheDepthPrepassDoesNotChangeThePicture) {
  Studio& s = *studio_;
  s.AddModel("tree", Must(BuiltinModel("broadleaf"))).set_height(6);
  s.AddInstance("tree", {-1, -0.5, 0});
  s.AddInstance("tree", {1, 0, -2}, Scaling(-1, 1, 1));
  const Bitmap with = s.Draw();
  s.view.quality = Quality{.depth_prepass = false};
  EXPECT_LT(CountDifferent(s.Draw(), with, 2), 20);
}

TEST_F(ArtistsModelsTest, EverySharedModelDraws) {
  SKIP_WITHOUT_SHARED();
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(SharedPath("assets"))) {
    if (IsModelFile(entry.path())) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  ASSERT_GT(files.size(), 30);
  for (const std::filesystem::path& file : files) {
    EXPECT_GT(ShareCoveredBy(Must(ImportModel(file)).model), kLeastShare) << file;
  }
}

}  // namespace
}  // namespace squall::render
