#pragma once

#include <cstddef>
#include <span>

#include "common/base/status.h"
#include "common/gpu/device.h"
#include "common/gpu/memory.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

// A buffer with memory of its own. Keep it alive until the work that uses it has finished.
class Buffer {
 public:
  Buffer() = default;

  // Its contents start undefined. Every buffer can be copied from and to. Throws.
  Buffer(const Device& device, size_t size, vk::BufferUsageFlags usage, Memory memory);

  vk::Buffer handle() const { return *buffer_; }
  size_t size() const { return size_; }
  vk::DescriptorBufferInfo whole() const { return {*buffer_, 0, VK_WHOLE_SIZE}; }

  // Empty for Memory::kDevice.
  std::span<std::byte> mapped() const { return {mapped_, mapped_ == nullptr ? 0 : size_}; }

 private:
  vk::raii::DeviceMemory memory_ = nullptr;
  vk::raii::Buffer buffer_ = nullptr;
  std::byte* mapped_ = nullptr;
  size_t size_ = 0;
};

// A buffer in Memory::kUpload that holds a copy of `bytes`. Throws.
Buffer Stage(const Device& device, std::span<const std::byte> bytes);

// Each copies through a staging buffer, after all earlier work, and waits. Not for every tick.
absl::Status Upload(const Device& device, std::span<const std::byte> bytes, const Buffer& to,
                    size_t offset = 0);
absl::Status Download(const Device& device, const Buffer& from, std::span<std::byte> bytes,
                      size_t offset = 0);

}  // namespace squall::gpu
