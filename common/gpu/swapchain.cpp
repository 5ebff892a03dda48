#include "common/gpu/swapchain.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "common/gpu/vulkan.h"

namespace squall::gpu {
namespace {

constexpr auto kColorOutput = vk::PipelineStageFlagBits::eColorAttachmentOutput;

vk::SurfaceFormatKHR ChooseSurfaceFormat(const Device& device) {
  const auto formats = device.physical().getSurfaceFormatsKHR(device.handles().surface);
  const auto plain = std::ranges::find_if(formats, [](const vk::SurfaceFormatKHR& one) {
    return one.format == vk::Format::eB8G8R8A8Unorm || one.format == vk::Format::eR8G8B8A8Unorm;
  });
  return plain == formats.end() ? formats.front() : *plain;
}

vk::raii::RenderPass NewWindowPass(const Device& device, vk::Format format) {
  const vk::AttachmentDescription attachment{.format = format,
                                             .loadOp = vk::AttachmentLoadOp::eClear,
                                             .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
                                             .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
                                             .finalLayout = vk::ImageLayout::ePresentSrcKHR};
  const vk::AttachmentReference color{0, vk::ImageLayout::eColorAttachmentOptimal};
  const auto subpass = vk::SubpassDescription().setColorAttachments(color);
  const vk::SubpassDependency after_acquire{
      .srcSubpass = VK_SUBPASS_EXTERNAL,
      .srcStageMask = kColorOutput,
      .dstStageMask = kColorOutput,
      .dstAccessMask = vk::AccessFlagBits::eColorAttachmentWrite};
  return device.logical().createRenderPass(vk::RenderPassCreateInfo()
                                               .setAttachments(attachment)
                                               .setSubpasses(subpass)
                                               .setDependencies(after_acquire));
}

vk::Extent2D ChooseImageSize(const vk::SurfaceCapabilitiesKHR& surface, vk::Extent2D window) {
  if (surface.currentExtent.width != UINT32_MAX) return surface.currentExtent;
  return {std::clamp(window.width, surface.minImageExtent.width, surface.maxImageExtent.width),
          std::clamp(window.height, surface.minImageExtent.height, surface.maxImageExtent.height)};
}

uint32_t ChooseImageCount(const vk::SurfaceCapabilitiesKHR& surface) {
  const uint32_t wanted = std::max(surface.minImageCount, kFramesInFlight + 1);
  return surface.maxImageCount == 0 ? wanted : std::min(wanted, surface.maxImageCount);
}

// Opaque is the lowest bit, so it wins where it is offered.
vk::CompositeAlphaFlagBitsKHR ChooseAlpha(const vk::SurfaceCapabilitiesKHR& surface) {
  const auto offered = static_cast<uint32_t>(surface.supportedCompositeAlpha);
  return static_cast<vk::CompositeAlphaFlagBitsKHR>(offered & (~offered + 1));
}

}  // namespace

class Swapchain::Chain {
 public:
  explicit Chain(const Device& device)
      : device_(device),
        format_(ChooseSurfaceFormat(device)),
        pass_(NewWindowPass(device, format_.format)) {
    for (uint32_t i = 0; i < kFramesInFlight; ++i) {
      slots_.push_back(
          {device.NewCommands(), device.logical().createSemaphore({}),
           device.logical().createFence({.flags = vk::FenceCreateFlagBits::eSignaled})});
    }
  }
  ~Chain() { device_.WaitIdle(); }

  vk::RenderPass pass() const { return *pass_; }

  absl::Status DrawFrame(vk::Extent2D window, Recorder before_pass, Recorder in_pass) {
    if (window.width == 0 || window.height == 0) return absl::OkStatus();
    if (stale_ || window != window_) Rebuild(window);
    if (stale_) return absl::OkStatus();

    const Slot& slot = slots_[frames_ % kFramesInFlight];
    static_cast<void>(device_.logical().waitForFences(*slot.done, VK_TRUE, UINT64_MAX));
    const std::optional<uint32_t> image = Acquire(slot);
    if (!image) return absl::OkStatus();

    RETURN_IF_ERROR(Record(slot.commands, targets_[*image], before_pass, in_pass));
    Submit(slot, targets_[*image]);
    Present(*image);
    ++frames_;
    return absl::OkStatus();
  }

 private:
  struct Slot {
    vk::raii::CommandBuffer commands;
    vk::raii::Semaphore acquired;
    vk::raii::Fence done;
  };
  // Presenting signals no fence, so `drawn` is safe to reuse only when its image comes back.
  struct Target {
    vk::raii::ImageView view;
    vk::raii::Framebuffer framebuffer;
    vk::raii::Semaphore drawn;
  };

  void Rebuild(vk::Extent2D window) {
    const vk::SurfaceKHR surface = device_.handles().surface;
    const auto offered = device_.physical().getSurfaceCapabilitiesKHR(surface);
    window_ = window;
    size_ = ChooseImageSize(offered, window);
    stale_ = size_.width == 0 || size_.height == 0;
    if (stale_) return;

    device_.WaitIdle();
    targets_.clear();
    swapchain_ = device_.logical().createSwapchainKHR(
        {.surface = surface,
         .minImageCount = ChooseImageCount(offered),
         .imageFormat = format_.format,
         .imageColorSpace = format_.colorSpace,
         .imageExtent = size_,
         .imageArrayLayers = 1,
         .imageUsage = vk::ImageUsageFlagBits::eColorAttachment,
         .preTransform = offered.currentTransform,
         .compositeAlpha = ChooseAlpha(offered),
         .presentMode = vk::PresentModeKHR::eFifo,
         .clipped = VK_TRUE,
         .oldSwapchain = *swapchain_});
    for (const vk::Image image : swapchain_.getImages()) targets_.push_back(NewTarget(image));
  }

  Target NewTarget(vk::Image image) const {
    vk::raii::ImageView view = device_.logical().createImageView(
        {.image = image,
         .viewType = vk::ImageViewType::e2D,
         .format = format_.format,
         .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}});
    vk::raii::Framebuffer framebuffer =
        device_.logical().createFramebuffer(vk::FramebufferCreateInfo{
            .renderPass = *pass_, .width = size_.width, .height = size_.height, .layers = 1}
                                                .setAttachments(*view));
    return {std::move(view), std::move(framebuffer), device_.logical().createSemaphore({})};
  }

  std::optional<uint32_t> Acquire(const Slot& slot) {
    try {
      const auto [result, image] = swapchain_.acquireNextImage(UINT64_MAX, *slot.acquired);
      stale_ = result == vk::Result::eSuboptimalKHR;
      return image;
    } catch (const vk::OutOfDateKHRError&) {
      stale_ = true;
      return std::nullopt;
    }
  }

  absl::Status Record(const vk::raii::CommandBuffer& commands, const Target& target,
                      Recorder before_pass, Recorder in_pass) const {
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    RETURN_IF_ERROR(before_pass(*commands, size_));
    const vk::ClearValue black{.color = {.float32 = {{0, 0, 0, 1}}}};
    commands.beginRenderPass({.renderPass = *pass_,
                              .framebuffer = *target.framebuffer,
                              .renderArea = {.extent = size_},
                              .clearValueCount = 1,
                              .pClearValues = &black},
                             vk::SubpassContents::eInline);
    RETURN_IF_ERROR(in_pass(*commands, size_));
    commands.endRenderPass();
    commands.end();
    return absl::OkStatus();
  }

  void Submit(const Slot& slot, const Target& target) const {
    const vk::PipelineStageFlags wait_at = kColorOutput;
    device_.logical().resetFences(*slot.done);
    device_.queue().submit(vk::SubmitInfo{.pWaitDstStageMask = &wait_at}
                               .setWaitSemaphores(*slot.acquired)
                               .setCommandBuffers(*slot.commands)
                               .setSignalSemaphores(*target.drawn),
                           *slot.done);
  }

  void Present(uint32_t image) {
    const auto present = vk::PresentInfoKHR()
                             .setWaitSemaphores(*targets_[image].drawn)
                             .setSwapchains(*swapchain_)
                             .setImageIndices(image);
    try {
      if (device_.queue().presentKHR(present) == vk::Result::eSuboptimalKHR) stale_ = true;
    } catch (const vk::OutOfDateKHRError&) {
      stale_ = true;
    }
  }

  const Device& device_;
  vk::SurfaceFormatKHR format_;
  vk::raii::RenderPass pass_;
  vk::raii::SwapchainKHR swapchain_ = nullptr;
  std::vector<Target> targets_;
  std::vector<Slot> slots_;
  vk::Extent2D window_;
  vk::Extent2D size_;
  bool stale_ = true;
  uint64_t frames_ = 0;
};

absl::StatusOr<std::unique_ptr<Swapchain>> Swapchain::Create(const Device& device) {
  if (device.handles().surface == VK_NULL_HANDLE) {
    return absl::FailedPreconditionError("the device was made without a window's surface");
  }
  return Guard("prepare the window", [&]() -> absl::StatusOr<std::unique_ptr<Swapchain>> {
    return std::unique_ptr<Swapchain>(new Swapchain(std::make_unique<Chain>(device)));
  });
}

Swapchain::Swapchain(std::unique_ptr<Chain> chain) : chain_(std::move(chain)) {}
Swapchain::~Swapchain() = default;

VkRenderPass Swapchain::render_pass() const { return chain_->pass(); }

absl::Status Swapchain::DrawFrame(VkExtent2D window_size, Recorder before_pass, Recorder in_pass) {
  return Guard("draw to the window", [&] {
    return chain_->DrawFrame({window_size.width, window_size.height}, before_pass, in_pass);
  });
}

}  // namespace squall::gpu
