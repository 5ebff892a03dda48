#pragma once

#include "common/gpu/vulkan.h"

namespace squall::gpu {

// One way of touching memory. `layout` matters only for images.
struct Use {
  vk::PipelineStageFlags stages;
  vk::AccessFlags access;
  vk::ImageLayout layout = vk::ImageLayout::eUndefined;
};

inline constexpr Use kNoUse{vk::PipelineStageFlagBits::eTopOfPipe, {}};
inline constexpr Use kAnyUse{vk::PipelineStageFlagBits::eAllCommands,
                             vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite,
                             vk::ImageLayout::eGeneral};
inline constexpr Use kTransferRead{vk::PipelineStageFlagBits::eTransfer,
                                   vk::AccessFlagBits::eTransferRead,
                                   vk::ImageLayout::eTransferSrcOptimal};
inline constexpr Use kTransferWrite{vk::PipelineStageFlagBits::eTransfer,
                                    vk::AccessFlagBits::eTransferWrite,
                                    vk::ImageLayout::eTransferDstOptimal};
inline constexpr Use kComputeUse{vk::PipelineStageFlagBits::eComputeShader,
                                 vk::AccessFlagBits::eShaderRead | vk::AccessFlagBits::eShaderWrite,
                                 vk::ImageLayout::eGeneral};
inline constexpr Use kFragmentRead{vk::PipelineStageFlagBits::eFragmentShader,
                                   vk::AccessFlagBits::eShaderRead,
                                   vk::ImageLayout::eShaderReadOnlyOptimal};
inline constexpr Use kHostRead{vk::PipelineStageFlagBits::eHost, vk::AccessFlagBits::eHostRead};

// Orders `after` behind `before`, for all buffers.
void Barrier(const vk::raii::CommandBuffer& commands, const Use& before, const Use& after);

// The same for every level of a colour image, which also changes layout.
void Transition(const vk::raii::CommandBuffer& commands, vk::Image image, const Use& before,
                const Use& after);

}  // namespace squall::gpu
