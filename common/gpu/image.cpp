#include "common/gpu/image.h"

#include <algorithm>
#include <cassert>
#include <vector>

#include "common/gpu/barriers.h"
#include "common/gpu/buffer.h"
#include "common/gpu/memory.h"

namespace squall::gpu {

bool IsDepthFormat(vk::Format format) {
  return format == vk::Format::eD16Unorm || format == vk::Format::eX8D24UnormPack32 ||
         format == vk::Format::eD32Sfloat;
}

Image::Image(const Device& device, const ImageSpec& spec) : spec_(spec) {
  image_ = device.logical().createImage({.imageType = vk::ImageType::e2D,
                                         .format = spec.format,
                                         .extent = {spec.size.width, spec.size.height, 1},
                                         .mipLevels = spec.levels,
                                         .arrayLayers = 1,
                                         .usage = spec.usage});
  memory_ = Allocate(device, image_.getMemoryRequirements(), Memory::kDevice);
  image_.bindMemory(*memory_, 0);
  const auto aspect = IsDepthFormat(spec.format) ? vk::ImageAspectFlagBits::eDepth
                                                 : vk::ImageAspectFlagBits::eColor;
  view_ = device.logical().createImageView({.image = *image_,
                                            .viewType = vk::ImageViewType::e2D,
                                            .format = spec.format,
                                            .subresourceRange = {aspect, 0, spec.levels, 0, 1}});
}

absl::Status Upload(const Device& device, std::span<const std::byte> texels, size_t texel_bytes,
                    const Image& to) {
  std::vector<vk::BufferImageCopy> copies;
  size_t offset = 0;
  for (uint32_t level = 0; level < to.spec().levels; ++level) {
    const uint32_t width = std::max(to.spec().size.width >> level, 1U);
    const uint32_t height = std::max(to.spec().size.height >> level, 1U);
    copies.push_back({.bufferOffset = offset,
                      .imageSubresource = {vk::ImageAspectFlagBits::eColor, level, 0, 1},
                      .imageExtent = {width, height, 1}});
    offset += texel_bytes * width * height;
  }
  assert(offset == texels.size());
  return Guard("fill an image", [&] {
    const Buffer staging = Stage(device, texels);
    return device.Run([&](const vk::raii::CommandBuffer& commands) {
      Transition(commands, to.handle(), kNoUse, kTransferWrite);
      commands.copyBufferToImage(staging.handle(), to.handle(), kTransferWrite.layout, copies);
      Transition(commands, to.handle(), kTransferWrite, kFragmentRead);
    });
  });
}

}  // namespace squall::gpu
