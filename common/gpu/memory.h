#pragma once

#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

enum class Memory {
  kDevice,    // Fast for the GPU, and out of the CPU's reach.
  kUpload,    // Mapped and coherent. The CPU should only write it.
  kReadBack,  // Mapped, coherent and, where offered, cached for the CPU to read.
};

// Throws.
vk::raii::DeviceMemory Allocate(const Device& device, const vk::MemoryRequirements& needs,
                                Memory kind);

}  // namespace squall::gpu
