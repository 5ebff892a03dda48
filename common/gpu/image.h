#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "common/base/status.h"
#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

struct ImageSpec {
  vk::Extent2D size;
  vk::Format format = vk::Format::eR8G8B8A8Unorm;
  vk::ImageUsageFlags usage;
  uint32_t levels = 1;
};

// A device-local 2D image and a view of it. Keep it alive until the work that uses it has finished.
class Image {
 public:
  Image() = default;
  Image(const Device& device, const ImageSpec& spec);  // Throws.

  vk::Image handle() const { return *image_; }
  vk::ImageView view() const { return *view_; }
  const ImageSpec& spec() const { return spec_; }

 private:
  vk::raii::DeviceMemory memory_ = nullptr;
  vk::raii::Image image_ = nullptr;
  vk::raii::ImageView view_ = nullptr;
  ImageSpec spec_;
};

bool IsDepthFormat(vk::Format format);

// Fills every level of a new colour image, leaves it ready for fragment shaders, and waits.
// `texels` holds the levels one after another, largest first, with no padding.
absl::Status Upload(const Device& device, std::span<const std::byte> texels, size_t texel_bytes,
                    const Image& to);

}  // namespace squall::gpu
