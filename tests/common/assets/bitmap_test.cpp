#include "common/assets/bitmap.h"

#include "common/assets/image_header.h"
#include "tests/support/support.h"

namespace squall {
namespace {

TEST(Bitmap, SurvivesPng) {
  const Bitmap bitmap{1, 2, {1, 2, 3, 0, 250, 251, 252, 253}};
  const std::string file = EncodePng(bitmap);
  EXPECT_EQ(Must(DecodeImage(file)).rgba, bitmap.rgba);
  EXPECT_EQ(Must(ReadImageHeader(file)).height, 2);
  EXPECT_THAT(DecodeImage(file.substr(0, 45)), FailsWith("truncated"));
}

TEST(Bitmap, RefusesAHugeImageFromItsHeader) {
  std::string file = EncodePng({1, 1, {0, 0, 0, 0}});
  file[18] = 0x40;  // The width becomes 0x4001.
  EXPECT_THAT(DecodeImage(file), FailsWith("16385x1"));
  EXPECT_THAT(ReadImageHeader(file), FailsWith("16385x1"));
}

TEST(Bitmap, FindsTheSizeOfAJpegPastItsOtherSegments) {
  using std::string_literals::operator""s;
  const ImageHeader header =
      Must(ReadImageHeader("\xff\xd8\xff\xe0\0\4\xff\xc0\xff\xc2\0\x11\x08\1\0\2\0\3"s));
  EXPECT_EQ(header.mime_type, "image/jpeg");
  EXPECT_EQ(header.width, 512);
  EXPECT_EQ(header.height, 256);
}

}  // namespace
}  // namespace squall
