#include "client/render/mip_chain.h"

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "tests/support/support.h"

namespace squall::render {
namespace {

// Green where solid, and red where clear.
Bitmap Speckles(int width, int height, double solid_share, uint32_t seed) {
  std::minstd_rand random(seed);
  Bitmap bitmap{width, height};
  for (int i = 0; i < width * height; ++i) {
    const uint8_t solid = static_cast<double>(random() % 1000) < 1000 * solid_share ? 255 : 0;
    bitmap.rgba.insert(bitmap.rgba.end(), {static_cast<uint8_t>(255 - solid), solid, 0, solid});
  }
  return bitmap;
}

TEST(MipChainTest, LevelsHalveAsVulkanExpectsAndAverageLight) {
  EXPECT_TRUE(rc::check([] {
    const int width = *rc::gen::inRange(1, 40);
    const int height = *rc::gen::inRange(1, 40);
    const std::vector<Bitmap> levels = BuildMipChain(Speckles(width, height, 0.5, 1), {}, 4096);
    RC_ASSERT(levels.size() == 1 + static_cast<size_t>(std::log2(std::max(width, height))));
    for (size_t i = 0; i < levels.size(); ++i) {
      RC_ASSERT(levels[i].width == std::max(width >> i, 1));
      RC_ASSERT(levels[i].height == std::max(height >> i, 1));
    }
  }));
  const Bitmap black_and_white{2, 1, {0, 0, 0, 255, 255, 255, 255, 255}};
  EXPECT_NEAR(BuildMipChain(black_and_white, {}, 1).front().rgba[0], 188, 10);
}

TEST(MipChainTest, ALeafNeitherVanishesNorFillsItsCardWhateverTheCutoff) {
  for (const double share : {0.1, 0.35, 0.8}) {
    for (const float cutoff : {0.2F, 0.5F, 0.7F}) {
      const std::vector<Bitmap> levels = BuildMipChain(Speckles(128, 128, share, 7), cutoff, 32);
      EXPECT_NEAR(CoverageOf(levels[0], cutoff), share, 0.15);
      EXPECT_NEAR(CoverageOf(levels[1], cutoff), share, 0.15);
      EXPECT_GT(CoverageOf(levels.back(), cutoff), 0);
    }
  }
}

TEST(MipChainTest, TheColourOfClearTexelsNeverShows) {
  for (const Bitmap& level : BuildMipChain(Speckles(64, 64, 0.1, 3), 0.5F, 4096)) {
    uint8_t most_red = 0;
    for (size_t i = 0; i < level.rgba.size(); i += 4) most_red = std::max(most_red, level.rgba[i]);
    EXPECT_LT(most_red, 8) << "at width " << level.width;
  }
}

}  // namespace
}  // namespace squall::render
