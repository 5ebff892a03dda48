// The images of a window. This header is light, and hands out plain Vulkan handles.
#pragma once

#include <absl/functional/function_ref.h>
#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <memory>

#include "common/base/status.h"
#include "common/gpu/device.h"

namespace squall::gpu {

// Use it on one thread, and destroy it before its device.
class Swapchain {
 public:
  // Adds commands for an image of `size` pixels.
  using Recorder = absl::FunctionRef<absl::Status(VkCommandBuffer commands, VkExtent2D size)>;

  // `device` must have been made with a surface.
  static absl::StatusOr<std::unique_ptr<Swapchain>> Create(const Device& device);

  Swapchain(const Swapchain&) = delete;
  Swapchain& operator=(const Swapchain&) = delete;
  ~Swapchain();

  // One subpass with one colour attachment, which takes display values as they are (UNORM).
  // It stays the same when the window is resized.
  VkRenderPass render_pass() const;

  // Waits for the frame kFramesInFlight before this one, then records and presents a frame:
  // `before_pass` outside any render pass, then `in_pass` inside render_pass(), cleared to black.
  // Follows the window's size. Calls neither while the window has no area or is being resized.
  // After a failure the swapchain can only be destroyed.
  absl::Status DrawFrame(VkExtent2D window_size, Recorder before_pass, Recorder in_pass);

 private:
  class Chain;
  explicit Swapchain(std::unique_ptr<Chain> chain);

  std::unique_ptr<Chain> chain_;
};

}  // namespace squall::gpu
