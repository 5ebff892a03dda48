#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "common/gpu/barriers.h"
#include "common/gpu/buffer.h"
#include "common/gpu/device.h"
#include "common/gpu/image.h"
#include "common/gpu/shader.h"
#include "common/gpu/timestamps.h"
#include "tests/support/support.h"

namespace squall::gpu {
namespace {

using testing::ElementsAre;
using testing::Field;

class GpuTest : public testing::Test {
 protected:
  uint64_t NewMessages() const { return ValidationMessageCount() - messages_before_; }

  const uint64_t messages_before_ = ValidationMessageCount();
  const std::unique_ptr<Device> device_ = Must(Device::Create({.validate = true}));
};

TEST_F(GpuTest, BytesSurviveATripThroughDeviceMemory) {
  std::vector<uint32_t> sent(1000);
  std::iota(sent.begin(), sent.end(), 7);
  const Buffer buffer(*device_, 8000, {}, Memory::kDevice);
  ASSERT_OK(Upload(*device_, std::as_bytes(std::span(sent)), buffer, 400));

  std::vector<uint32_t> received(3);
  ASSERT_OK(Download(*device_, buffer, std::as_writable_bytes(std::span(received)), 440));

  EXPECT_THAT(received, ElementsAre(17, 18, 19));
  EXPECT_TRUE(buffer.mapped().empty());
  EXPECT_EQ(NewMessages(), 0);
}

TEST_F(GpuTest, EachLevelOfAnImageGetsItsOwnTexels) {
  const std::vector<uint32_t> texels = {1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 4};  // 4x2, 2x1, 1x1.
  using Usage = vk::ImageUsageFlagBits;
  const Image image(*device_, {.size = {4, 2},
                               .usage = Usage::eSampled | Usage::eTransferDst | Usage::eTransferSrc,
                               .levels = 3});
  ASSERT_OK(Upload(*device_, std::as_bytes(std::span(texels)), 4, image));

  const Buffer copy(*device_, 8, {}, Memory::kDevice);
  ASSERT_OK(device_->Run([&](const vk::raii::CommandBuffer& commands) {
    Transition(commands, image.handle(), kFragmentRead, kTransferRead);
    const vk::BufferImageCopy second{.imageSubresource = {vk::ImageAspectFlagBits::eColor, 1, 0, 1},
                                     .imageExtent = {2, 1, 1}};
    commands.copyImageToBuffer(image.handle(), kTransferRead.layout, copy.handle(), second);
  }));
  std::vector<uint32_t> received(2);
  ASSERT_OK(Download(*device_, copy, std::as_writable_bytes(std::span(received))));

  EXPECT_THAT(received, ElementsAre(2, 3));
  EXPECT_EQ(NewMessages(), 0);
}

// Other tests trust the layer's silence, so it must be able to speak.
TEST_F(GpuTest, ValidationCountsAMissingBarrier) {
  const Buffer first(*device_, 64, {}, Memory::kDevice);
  const Buffer second(*device_, 64, {}, Memory::kDevice);
  ASSERT_OK(device_->Run([&](const vk::raii::CommandBuffer& commands) {
    commands.fillBuffer(first.handle(), 0, 64, 1);
    commands.copyBuffer(first.handle(), second.handle(), vk::BufferCopy{0, 0, 64});
  }));
  EXPECT_EQ(NewMessages(), 1);
}

TEST_F(GpuTest, TimestampsNameTheirStretches) {
  if (device_->info().timestamp_bits == 0) GTEST_SKIP() << "the queue has no timestamps";
  Timestamps timestamps(*device_, 2);
  ASSERT_OK(device_->Run([&](const vk::raii::CommandBuffer& commands) {
    timestamps.Begin(commands);
    for (const char* name : {"first", "second", "one too many"}) timestamps.Mark(commands, name);
  }));
  EXPECT_THAT(timestamps.Read(),
              ElementsAre(Field(&Timing::name, "first"), Field(&Timing::name, "second")));
  EXPECT_EQ(NewMessages(), 0);
}

TEST_F(GpuTest, AThrownFailureBecomesAStatus) {
  const absl::Status status = Guard("load a kernel", [&] {
    NewShaderModule(*device_, "not a shader");
    return absl::OkStatus();
  });
  EXPECT_THAT(status, FailsWith("could not load a kernel: the shader is not SPIR-V"));
  EXPECT_EQ(ExitCodeOf(status), kExitEnvironment);
}

TEST_F(GpuTest, SoftwareIsRefusedWhenARealGpuIsAskedFor) {
  const auto real = Device::Create({.allow_software = false});
  if (device_->info().software) {
    EXPECT_THAT(real, FailsWith("no real GPU, only the software driver " + device_->info().name));
  } else {
    EXPECT_FALSE(Must(Device::Create({.allow_software = false}))->info().software);
  }
}

TEST_F(GpuTest, AMissingWindowExtensionIsNamed) {
  EXPECT_THAT(Device::Create({.instance_extensions = {"VK_NONE_surface"}}),
              FailsWith("none offers VK_NONE_surface"));
}

TEST(GpuDeathTest, NoDriverIsOneClearLine) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto open_without_drivers = [] {
    setenv("VK_DRIVER_FILES", "no-such-driver.json", 1);
    const absl::Status status = Device::Create({}).status();
    std::cerr << MessageOf(status);
    std::_Exit(ExitCodeOf(status));
  };
  EXPECT_EXIT(open_without_drivers(), testing::ExitedWithCode(kExitEnvironment),
              "^no Vulkan driver was found[^\n]*$");
}

}  // namespace
}  // namespace squall::gpu
