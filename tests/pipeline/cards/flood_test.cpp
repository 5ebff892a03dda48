#include "common/assets/flood.h"

#include <rapidcheck.h>

#include <random>

#include "common/base/files.h"
#include "pipeline/flood/image_file.h"
#include "tests/support/support.h"

namespace squall {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Of any size up to 40 a side, with about `clear` pixels in 8 clear.
template <typename Sample>
std::vector<Sample> AnyPixels(int& width, int& height, uint32_t clear) {
  width = *rc::gen::resize(100, rc::gen::inRange(1, 41));
  height = *rc::gen::resize(100, rc::gen::inRange(1, 41));
  std::mt19937 random(*rc::gen::arbitrary<uint32_t>());
  std::vector<Sample> rgba(size_t{4} * width * height);
  for (Sample& sample : rgba) sample = random();
  for (size_t i = 3; i < rgba.size(); i += 4) rgba[i] = random() % 8 < clear ? 0 : rgba[i] | 1;
  return rgba;
}

template <typename Sample>
size_t FloodAnyWay(int width, int height, std::vector<Sample>& rgba) {
  const FloodOptions options{*rc::gen::arbitrary<bool>(), *rc::gen::arbitrary<bool>()};
  if constexpr (sizeof(Sample) == 2) {
    return Flood(width, height, rgba, options);
  } else {
    Bitmap bitmap{width, height, rgba};
    const size_t filled = Flood(bitmap, options);
    rgba = bitmap.rgba;
    return filled;
  }
}

template <typename Sample>
void OnlyClearColorChanges() {
  int width = 0, height = 0;
  const std::vector<Sample> before = AnyPixels<Sample>(width, height, *rc::gen::inRange(1, 8));
  std::vector<Sample> after = before;
  FloodAnyWay(width, height, after);
  for (size_t i = 0; i < before.size(); ++i) {
    if (i % 4 == 3 || before[i | 3] > 0) RC_ASSERT(after[i] == before[i]);
  }
}

template <typename Sample>
void OnePixelFillsAll() {
  int width = 0, height = 0;
  std::vector<Sample> rgba = AnyPixels<Sample>(width, height, 8);
  const size_t chosen = 4 * *rc::gen::resize(100, rc::gen::inRange(0, width * height));
  rgba[chosen + 3] = std::numeric_limits<Sample>::max();
  RC_ASSERT(FloodAnyWay(width, height, rgba) == rgba.size() / 4 - 1);
  for (size_t i = 0; i < rgba.size(); ++i) RC_ASSERT(i % 4 == 3 || rgba[i] == rgba[chosen + i % 4]);
}

template <typename Sample>
void UniformComesBack() {
  int width = 0, height = 0;
  const std::vector<Sample> before = AnyPixels<Sample>(width, height, *rc::gen::element(0, 8));
  std::vector<Sample> after = before;
  RC_ASSERT(FloodAnyWay(width, height, after) == size_t{0});
  RC_ASSERT(after == before);
}

std::vector<int> RedsAfterFlood(Bitmap bitmap, const FloodOptions& options) {
  Flood(bitmap, options);
  std::vector<int> reds;
  for (size_t i = 0; i < bitmap.rgba.size(); i += 4) reds.push_back(bitmap.rgba[i]);
  return reds;
}

// Each pair is a red and an alpha.
Bitmap RowOf(const std::vector<std::pair<uint8_t, uint8_t>>& pixels) {
  Bitmap row{static_cast<int>(pixels.size()), 1};
  for (const auto& [red, alpha] : pixels) row.rgba.insert(row.rgba.end(), {red, 0, 0, alpha});
  return row;
}

TEST(Flood, ChangesNoAlphaAndNoColourThatShows) {
  EXPECT_TRUE(rc::check(OnlyClearColorChanges<uint8_t>));
  EXPECT_TRUE(rc::check(OnlyClearColorChanges<uint16_t>));
}

TEST(Flood, OneOpaquePixelFillsTheImageWithItsColour) {
  EXPECT_TRUE(rc::check(OnePixelFillsAll<uint8_t>));
  EXPECT_TRUE(rc::check(OnePixelFillsAll<uint16_t>));
}

TEST(Flood, AnImageWithNoClearPixelOrNoOtherComesBackAsItWas) {
  EXPECT_TRUE(rc::check(UniformComesBack<uint8_t>));
  EXPECT_TRUE(rc::check(UniformComesBack<uint16_t>));
}

TEST(Flood, AveragesLightOrValuesByCoverage) {
  const Bitmap even = RowOf({{0, 255}, {255, 255}, {9, 0}});
  EXPECT_EQ(RedsAfterFlood(even, {})[2], 188);  // Half of the light.
  EXPECT_EQ(RedsAfterFlood(even, {.is_data = true})[2], 128);
  EXPECT_EQ(RedsAfterFlood(RowOf({{0, 255}, {200, 85}, {9, 0}}), {.is_data = true})[2], 50);
}

TEST(Flood, FillsFromWhatIsNearInBlocksOrSmoothly) {
  Bitmap ends = RowOf({{0, 255}, {9, 0}, {9, 0}, {9, 0}, {9, 0}, {9, 0}, {9, 0}, {128, 255}});
  for (int turn = 0; turn < 2; ++turn, std::swap(ends.width, ends.height)) {
    EXPECT_THAT(RedsAfterFlood(ends, {}), ElementsAre(0, 0, 0, 0, 128, 128, 128, 128));
    // At half size it is 0, 32, 96 and 128.
    EXPECT_THAT(RedsAfterFlood(ends, {.smooth = true, .is_data = true}),
                ElementsAre(0, 8, 24, 48, 80, 104, 120, 128));
  }
}

// The darkest green in any level of a mip chain that is made with no regard for alpha.
int DarkestInPlainMips(const Bitmap& square) {
  int darkest = 255;
  for (int block = 1; block <= square.width; block *= 2) {
    const int side = square.width / block;
    std::vector<int> sums(static_cast<size_t>(side) * side);
    for (int i = 0; i < square.width * square.width; ++i) {
      sums[i / square.width / block * side + i % square.width / block] += square.rgba[4 * i + 1];
    }
    darkest = std::min(darkest, std::ranges::min(sums) / (block * block));
  }
  return darkest;
}

TEST(Flood, NoMipLevelOfALeafHasADarkFringe) {
  Bitmap leaf{64, 64};
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const auto alpha = static_cast<uint8_t>(
          std::clamp(60 * (12 - std::hypot(x - 27, (y - 35) / 2.0)), 0.0, 255.0));
      const auto green = static_cast<uint8_t>(alpha > 0 ? 150 + y : 0);
      leaf.rgba.insert(leaf.rgba.end(), {0, green, 0, alpha});
    }
  }
  ASSERT_EQ(DarkestInPlainMips(leaf), 0);
  for (const bool smooth : {false, true}) {
    Bitmap flooded = leaf;
    Flood(flooded, {.smooth = smooth});
    EXPECT_GE(DarkestInPlainMips(flooded), 162);  // The leaf's own darkest row is 12.
  }
}

class FloodCommand : public testing::Test {
 protected:
  Finished Squall(std::vector<std::string> words) const {
    words.insert(words.begin(), {Program("squall"), "flood"});
    return RunCommand(words, {.folder = folder_.path()});
  }
  ImageFile Read(std::string_view name) const {
    return Must(DecodeImageFile(Must(ReadFile(folder_ / name, 1 << 20))));
  }

  TempFolder folder_;
  const std::string half_clear_ = EncodePng(RowOf({{70, 255}, {0, 0}}));
};

TEST_F(FloodCommand, KeepsSixteenBitsGreyAndTheColourSpace) {
  const ImageFile deep{.bitmap = {2, 1},
                       .deep = {1234, 1234, 1234, 7, 0, 0, 0, 0},
                       .is_grey = true,
                       .chunks = {{"gAMA", std::string("\0\1\x86\xa0", 4)}}};
  folder_.Write("in.png", Must(EncodeImageFile(deep)));
  EXPECT_THAT(Squall({"in.png", "-o", "out.png", "--json"}).out, HasSubstr(R"("filled": 1)"));
  const ImageFile out = Read("out.png");
  EXPECT_THAT(out.deep, ElementsAre(1234, 1234, 1234, 7, 1234, 1234, 1234, 0));
  EXPECT_TRUE(out.is_grey);
  EXPECT_EQ(out.chunks, deep.chunks);
}

TEST_F(FloodCommand, TakesCoverageFromAMasksBrightnessOrAlpha) {
  folder_.Write(
      "in.png",
      Must(EncodeImageFile({.bitmap = RowOf({{10, 255}, {20, 255}}), .has_alpha = false})));
  folder_.Write("bright.png", EncodePng(RowOf({{0, 255}, {255, 255}})));
  folder_.Write("alpha.png", half_clear_);
  folder_.Write("small.png", EncodePng(RowOf({{255, 255}})));
  ASSERT_EQ(Squall({"in.png", "-o", "a.png", "--mask", "bright.png"}).exit_code, 0);
  ASSERT_EQ(Squall({"in.png", "-o", "b.png", "--mask", "alpha.png"}).exit_code, 0);
  EXPECT_EQ(Read("a.png").bitmap.rgba, RowOf({{20, 255}, {20, 255}}).rgba);
  EXPECT_EQ(Read("b.png").bitmap.rgba, RowOf({{10, 255}, {10, 255}}).rgba);
  EXPECT_FALSE(Read("a.png").has_alpha);
  EXPECT_THAT(Squall({"in.png", "-o", "c.png"}).err, HasSubstr("has no alpha"));
  EXPECT_THAT(Squall({"in.png", "-o", "d.png", "--mask", "small.png"}).err,
              HasSubstr("is 2x1, but the mask is 1x1"));
}

TEST_F(FloodCommand, DoesAWholeFolderAndGoesOnPastABadImage) {
  folder_.Write("art/a.png", half_clear_.substr(0, 50));
  folder_.Write("art/oak/b.PNG", half_clear_);
  folder_.Write("art/notes.txt", "text");
  for (int run = 0; run < 2; ++run) {
    const Finished done = Squall({"art", "-o", "art/flooded", "--json"});
    EXPECT_EQ(done.exit_code, 2);
    EXPECT_THAT(done.out, HasSubstr("1 of 2 images failed"));
    EXPECT_THAT(done.err, HasSubstr("a.png: the image is"));
  }
  EXPECT_EQ(Read("art/flooded/oak/b.PNG").bitmap.rgba, RowOf({{70, 255}, {70, 0}}).rgba);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "art/flooded/a.png"));
}

TEST_F(FloodCommand, RefusesBadUsage) {
  folder_.Write("twins/a.png", half_clear_);
  folder_.Write("twins/a.tga", half_clear_);
  folder_.Write("one/a.png", half_clear_);
  folder_.Write("none/a.txt", "text");
  for (const auto& [from, to, text] : {std::array{"twins", "out", "would both be written"},
                                       {"none", "out", "holds no PNG"},
                                       {"one", "out.png", "must be one too"},
                                       {"one", "none/a.txt", "cannot make the folder"},
                                       {"one/a.png", "out.jpg", "must end in .png"},
                                       {"none/a.txt", "out.png", "not a PNG"},
                                       {"missing.png", "out.png", "missing.png"}}) {
    const Finished done = Squall({from, "-o", to});
    EXPECT_EQ(done.exit_code, 2) << text;
    EXPECT_THAT(done.err, HasSubstr(text));
  }
}

}  // namespace
}  // namespace squall
