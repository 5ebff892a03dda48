#pragma once

#include <vulkan/vulkan_core.h>

#include <memory>
#include <span>
#include <vector>

#include "client/render/renderer.h"
#include "client/viewer/window/screen.h"
#include "common/gpu/device.h"
#include "common/gpu/swapchain.h"

namespace squall::ui {

// Puts panes, and the interface over them, into a window. It must not outlive the ImGui context,
// whose fonts must be loaded first.
class Painter {
 public:
  static absl::StatusOr<std::unique_ptr<Painter>> Create(const gpu::DeviceOptions& options);

  Painter(const Painter&) = delete;
  Painter& operator=(const Painter&) = delete;
  ~Painter();

  // Follows ImGui::Render.
  absl::Status Paint(VkExtent2D size, std::span<const Pane> panes);

  // At the best quality, and without the interface.
  absl::StatusOr<Bitmap> Photograph(const Pane& pane);

  const gpu::DeviceInfo& device() const { return device_->info(); }
  const render::RenderStats& stats() const { return renderers_.front()->stats(); }
  // Whether the first `panes` would change if painted later, with nothing else new.
  bool AwaitsClusters(size_t panes) const;

 private:
  Painter() = default;
  absl::Status StartBackend();
  absl::Status AddRenderers(size_t count);

  std::unique_ptr<gpu::Device> device_;
  std::unique_ptr<gpu::Swapchain> swapchain_;
  std::vector<std::unique_ptr<render::Renderer>> renderers_;  // One for each pane.
  VkDescriptorPool font_pool_ = VK_NULL_HANDLE;
  bool backend_started_ = false;
  bool fonts_uploaded_ = false;
};

}  // namespace squall::ui
