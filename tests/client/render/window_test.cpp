#include <memory>
#include <optional>

#include "common/gpu/swapchain.h"
#include "tests/client/render/studio.h"
#include "tests/client/render/x11_window.h"

namespace squall::render {
namespace {

class WindowTest : public testing::Test {
 protected:
  void SetUp() override {
    const gpu::DeviceOptions options{
        .graphics = true,
        .validate = true,
        .instance_extensions = X11Window::InstanceExtensions(),
        .make_surface = [&](VkInstance instance) { return window_.MakeSurface(instance); }};
    const absl::Status offered = gpu::Device::Create(options).status();
    if (MessageOf(offered).find("to this display") != std::string::npos) GTEST_SKIP() << offered;
    studio_ = std::make_unique<Studio>(options);
    swapchain_ = Must(gpu::Swapchain::Create(*studio_->device));
  }

  void TearDown() override {
    swapchain_.reset();
    studio_.reset();
    EXPECT_EQ(gpu::ValidationMessageCount(), messages_before_);
  }

  // The view fills the window from `corner`.
  void Show(int frames, VkOffset2D corner = {}) {
    const auto prepare = [&](VkCommandBuffer commands, VkExtent2D size) {
      studio_->view.width = size.width - corner.x;
      studio_->view.height = size.height - corner.y;
      return studio_->renderer->Prepare(commands, studio_->snapshot(), studio_->view);
    };
    const auto compose = [&](VkCommandBuffer commands, VkExtent2D) {
      return studio_->renderer->Compose(commands, swapchain_->render_pass(), corner);
    };
    for (int i = 0; i < frames; ++i) Must(swapchain_->DrawFrame(window_.size(), prepare, compose));
  }

  static constexpr int kFramesToSettle = 6;

  const uint64_t messages_before_ = gpu::ValidationMessageCount();
  X11Window window_{{320, 240}};
  std::unique_ptr<Studio> studio_;
  std::unique_ptr<gpu::Swapchain> swapchain_;
};

TEST_F(WindowTest, AWindowShowsWhatABitmapDoesAtEverySize) {
  studio_->AddModel("plate", Plate(2, 4));
  Store({1, 0, 0}, *studio_->AddInstance("plate").mutable_sway());
  Store({4, 4, 0}, *studio_->frame.add_probes()->mutable_wind());
  for (const VkExtent2D size : {VkExtent2D{320, 240}, {401, 177}, {64, 300}}) {
    window_.Resize(size);
    Show(kFramesToSettle);
    EXPECT_EQ(CountDifferent(window_.Capture(), studio_->Draw(), 1), 0) << size.width;
  }
}

TEST_F(WindowTest, AViewCanLeaveRoomForPanels) {
  Show(kFramesToSettle, {100, 40});
  const Bitmap shown = window_.Capture();
  EXPECT_THAT(PixelAt(shown, 99, 200), ColorNear({0, 0, 0}, 0));
  EXPECT_THAT(PixelAt(shown, 100, 200), ColorNear(PixelAt(studio_->Draw(), 0, 160), 1));
}

// Validation objects if anything is destroyed or rewritten while a frame still uses it.
TEST_F(WindowTest, ModelsAndQualityCanChangeWithFramesInFlight) {
  for (int i = 1; i <= 8; ++i) {
    studio_->AddModel("plate", MagentaPlate(2, static_cast<float>(i)));
    studio_->AddInstance("plate", {0, 0, -i});
    studio_->view.quality = Quality{.resolution = 0.25F * static_cast<float>(i)};
    Show(1);
  }
  studio_->view.quality.reset();
  Show(kFramesToSettle);
  EXPECT_GT(CountMagenta(window_.Capture()), 5000);
  EXPECT_EQ(studio_->renderer->stats().instances, 8);
}

}  // namespace
}  // namespace squall::render
