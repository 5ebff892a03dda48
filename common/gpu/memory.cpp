#include "common/gpu/memory.h"

#include <optional>

namespace squall::gpu {
namespace {

// Drivers list the plainest and fastest types first.
std::optional<uint32_t> FindMemoryType(const Device& device, uint32_t allowed_types,
                                       vk::MemoryPropertyFlags wanted) {
  const vk::PhysicalDeviceMemoryProperties memory = device.physical().getMemoryProperties();
  for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
    const bool allowed = (allowed_types >> type & 1) != 0;
    if (allowed && (memory.memoryTypes[type].propertyFlags & wanted) == wanted) return type;
  }
  return std::nullopt;
}

}  // namespace

vk::raii::DeviceMemory Allocate(const Device& device, const vk::MemoryRequirements& needs,
                                Memory kind) {
  using Property = vk::MemoryPropertyFlagBits;
  const vk::MemoryPropertyFlags required = kind == Memory::kDevice
                                               ? Property::eDeviceLocal
                                               : Property::eHostVisible | Property::eHostCoherent;
  std::optional<uint32_t> type;
  if (kind == Memory::kReadBack) {
    type = FindMemoryType(device, needs.memoryTypeBits, required | Property::eHostCached);
  }
  if (!type) type = FindMemoryType(device, needs.memoryTypeBits, required);
  if (!type) throw vk::OutOfDeviceMemoryError("no type of memory suits the resource");
  return device.logical().allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = *type});
}

}  // namespace squall::gpu
