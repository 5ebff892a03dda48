#include "common/gpu/barriers.h"

namespace squall::gpu {

void Barrier(const vk::raii::CommandBuffer& commands, const Use& before, const Use& after) {
  const vk::MemoryBarrier barrier{.srcAccessMask = before.access, .dstAccessMask = after.access};
  commands.pipelineBarrier(before.stages, after.stages, {}, barrier, {}, {});
}

void Transition(const vk::raii::CommandBuffer& commands, vk::Image image, const Use& before,
                const Use& after) {
  const vk::ImageMemoryBarrier barrier{
      .srcAccessMask = before.access,
      .dstAccessMask = after.access,
      .oldLayout = before.layout,
      .newLayout = after.layout,
      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .image = image,
      .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, VK_REMAINING_MIP_LEVELS, 0, 1}};
  commands.pipelineBarrier(before.stages, after.stages, {}, {}, {}, barrier);
}

}  // namespace squall::gpu
