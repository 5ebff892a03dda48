#include "common/base/text.h"

#include "tests/support/support.h"

namespace squall {
namespace {

TEST(Text, FindsTheWordThatASlipWasMeantToBe) {
  const std::vector<std::string> words = {"length", "strength", "radius"};
  EXPECT_EQ(NearestWord("strenght", words), "strength");
  EXPECT_EQ(NearestWord("RADUIS", words), "radius");
  EXPECT_EQ(NearestWord("colour", words), "");
}

TEST(Text, KnowsUtf8FromLatin1AndFromOverlongForms) {
  EXPECT_TRUE(IsUtf8("ch\xc3\xaane \xf0\x9f\x8c\xb2"));
  EXPECT_FALSE(IsUtf8("ch\xeane"));
  EXPECT_FALSE(IsUtf8("\xc0\xaf"));
  EXPECT_FALSE(IsUtf8("\xed\xa0\x80"));
  EXPECT_FALSE(IsUtf8("\xe2\x82"));
}

}  // namespace
}  // namespace squall
