#include "client/render/governor.h"

#include "tests/support/support.h"

namespace squall::render {
namespace {

// A device whose time goes by the pixels that it shades. Returns how often the quality changed.
int RunFrames(QualityGovernor& governor, int frames, double full_milliseconds) {
  int changes = 0;
  for (int i = 0; i < frames; ++i) {
    const Quality quality = governor.quality();
    governor.Report(quality, full_milliseconds * quality.resolution * quality.resolution);
    changes += governor.quality() != quality ? 1 : 0;
  }
  return changes;
}

TEST(GovernorTest, ASlowDeviceSettlesWhereItKeepsUpAndRecoversLater) {
  QualityGovernor governor(true);
  RunFrames(governor, 10, 250);
  EXPECT_EQ(governor.quality().resolution, 0.5F);
  EXPECT_EQ(RunFrames(governor, 1000, 250), 0);

  RunFrames(governor, 200, 30);
  EXPECT_EQ(governor.quality(), QualityGovernor(true).quality());
}

TEST(GovernorTest, OneLongFrameChangesNothing) {
  QualityGovernor governor(true);
  EXPECT_EQ(RunFrames(governor, 1, 3000) + RunFrames(governor, 100, 60), 0);
}

TEST(GovernorTest, AStepThatProvesTooMuchIsRetriedEverMoreRarely) {
  QualityGovernor governor(true);
  int rises = 0;
  for (int i = 0; i < 2000; ++i) {
    const Quality quality = governor.quality();
    governor.Report(quality, quality.resolution == 1 ? 100 : 40);
    rises += quality.resolution < governor.quality().resolution ? 1 : 0;
  }
  EXPECT_GE(rises, 2);
  EXPECT_LE(rises, 8);
}

}  // namespace
}  // namespace squall::render
