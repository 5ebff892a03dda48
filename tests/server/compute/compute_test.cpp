#include "server/compute/compute.h"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "common/gpu/device.h"
#include "server/compute/known_answers.h"
#include "server/compute/tbb_workers.h"
#include "tests/server/compute/every_backend.h"

namespace squall {
namespace {

using testing::Each;
using testing::ElementsAre;

class BackendTest : public testing::TestWithParam<std::string> {
 protected:
  void TearDown() override {
    compute.reset();
    EXPECT_EQ(gpu::ValidationMessageCount(), 0u);
  }

  std::vector<int> Contents(Buffer& buffer) const {
    const std::span<const int> words = compute->Read<int>(buffer);
    Must(compute->Finish());
    return {words.begin(), words.end()};
  }

  std::unique_ptr<Compute> compute = OpenNamedBackend(GetParam());
};

TEST_P(BackendTest, DoesItsWorkInOrder) {
  const auto buffer = Must(compute->CreateBuffer(16));
  EXPECT_THAT(Contents(*buffer), Each(0));
  compute->Write<int>(*buffer, std::vector{1, 2, 3, 4});
  compute->Clear(*buffer);
  compute->Write<int>(*buffer, std::vector{5, 6, 7});
  compute->Write<int>(*buffer, std::vector{8});
  EXPECT_THAT(Contents(*buffer), ElementsAre(8, 6, 7, 0));
}

TEST_P(BackendTest, TakesLargeWritesBetweenSmallOnes) {
  std::vector<int> words(400'000);
  std::iota(words.begin(), words.end(), 0);
  const auto small = Must(compute->CreateBuffer(4));
  const auto large = Must(compute->CreateBuffer(4 * words.size()));
  compute->Write<int>(*small, std::vector{1});
  compute->Write<int>(*large, words);
  compute->Write<int>(*small, std::vector{2});
  EXPECT_TRUE(Contents(*large) == words);
  EXPECT_THAT(Contents(*small), ElementsAre(2));
}

TEST_P(BackendTest, ABufferMayGoBeforeItsWorkIsDone) {
  compute->Write<int>(*Must(compute->CreateBuffer(4)), std::vector{1});
  EXPECT_OK(compute->Finish());
}

TEST_P(BackendTest, RefusesSizesThatSomeDeviceWould) {
  for (size_t bytes : {size_t{0}, size_t{6}, kMaxBufferBytes + 4}) {
    EXPECT_THAT(compute->CreateBuffer(bytes), FailsWith("multiple of 4"));
  }
}

TEST_P(BackendTest, KnowsTheAnswers) { EXPECT_OK(CheckKnownAnswers(*compute)); }

INSTANTIATE_TEST_SUITE_P(, BackendTest, testing::Values("plain_2", "vulkan"),
                         [](const auto& instance) { return instance.param; });

// Gets one bit of what it reads wrong.
class SlightlyWrongCompute final : public Compute {
 public:
  std::string_view backend() const override { return "vulkan"; }
  std::string device() const override { return "Sloppy 9000"; }
  Workers& workers() const override { return cpu_->workers(); }
  absl::StatusOr<std::unique_ptr<Buffer>> CreateBuffer(size_t bytes) override {
    return cpu_->CreateBuffer(bytes);
  }
  void Clear(Buffer& buffer) override { cpu_->Clear(buffer); }
  absl::Status Finish() override { return cpu_->Finish(); }
  void WriteBytes(Buffer& buffer, std::span<const std::byte> bytes) override {
    cpu_->WriteBytes(buffer, bytes);
  }
  void DispatchBytes(const Kernel& kernel, std::span<const std::byte> params,
                     std::span<Buffer* const> buffers, const glm::ivec3& threads) override {
    cpu_->DispatchBytes(kernel, params, buffers, threads);
  }
  const void* ReadBytes(Buffer& buffer) override {
    const std::span<const int> words = cpu_->Read<int>(buffer);
    read_.assign(words.begin(), words.end());
    read_.back() ^= 1;
    return read_.data();
  }

 private:
  std::unique_ptr<Compute> cpu_ = OpenNamedBackend("plain_1");
  std::vector<int> read_;
};

TEST(KnownAnswers, NameADeviceThatIsOneBitOut) {
  SlightlyWrongCompute compute;
  EXPECT_THAT(CheckKnownAnswers(compute), FailsWith("Sloppy 9000 does not compute exactly"));
}

TEST(Backends, AKernelThatVulkanLacksFailsAtFinish) {
  const auto compute = OpenNamedBackend("vulkan");
  compute->Dispatch(Kernel{"no/such.comp"}, 0, {}, {1, 1, 1});
  EXPECT_THAT(compute->Finish(), FailsWith("kernel no/such.comp"));
}

TEST(Backends, AutoPassesOverASoftwareDriver) {
  const bool software = Must(gpu::Device::Create({}))->info().software;
  EXPECT_EQ(Must(OpenBackend({}))->backend(), software ? "cpu" : "vulkan");
}

TEST(Backends, RefuseWhatTheyDoNotKnow) {
  EXPECT_EQ(Must(ParseBackend("Vulkan")), Backend::kVulkan);
  EXPECT_THAT(ParseBackend("cuda"), FailsWith("auto, cpu or vulkan"));
  EXPECT_THAT(OpenBackend({.threads = -1}), FailsWith("threads is -1"));
  EXPECT_THAT(OpenBackend({.kernels = "mmx"}), FailsWith("or plain"));
}

TEST(Workers, CoverEachIndexOnce) {
  for (int threads : {1, 2}) {
    for (size_t count : {0, 1, 7, 1000}) {
      std::vector<std::atomic<int>> visits(count);
      MakeTbbWorkers(threads)->ParallelFor(count, 3, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) ++visits[i];
      });
      EXPECT_TRUE(std::ranges::all_of(visits, [](const auto& each) { return each == 1; }));
    }
  }
}

}  // namespace
}  // namespace squall
