#include "common/gpu/buffer.h"

#include <algorithm>
#include <cassert>

#include "common/gpu/barriers.h"

namespace squall::gpu {

Buffer::Buffer(const Device& device, size_t size, vk::BufferUsageFlags usage, Memory memory)
    : size_(size) {
  constexpr size_t kLeastBytes = 16;  // Vulkan has no empty buffers.
  usage |= vk::BufferUsageFlagBits::eTransferSrc | vk::BufferUsageFlagBits::eTransferDst;
  buffer_ = device.logical().createBuffer({.size = std::max(size, kLeastBytes), .usage = usage});
  memory_ = Allocate(device, buffer_.getMemoryRequirements(), memory);
  buffer_.bindMemory(*memory_, 0);
  if (memory != Memory::kDevice) {
    mapped_ = static_cast<std::byte*>(memory_.mapMemory(0, VK_WHOLE_SIZE));
  }
}

Buffer Stage(const Device& device, std::span<const std::byte> bytes) {
  Buffer staging(device, bytes.size(), {}, Memory::kUpload);
  std::ranges::copy(bytes, staging.mapped().begin());
  return staging;
}

absl::Status Upload(const Device& device, std::span<const std::byte> bytes, const Buffer& to,
                    size_t offset) {
  assert(offset + bytes.size() <= to.size());
  if (bytes.empty()) return absl::OkStatus();
  return Guard("fill a buffer", [&] {
    const Buffer staging = Stage(device, bytes);
    return device.Run([&](const vk::raii::CommandBuffer& commands) {
      Barrier(commands, kAnyUse, kTransferWrite);
      commands.copyBuffer(staging.handle(), to.handle(), vk::BufferCopy{0, offset, bytes.size()});
      Barrier(commands, kTransferWrite, kAnyUse);
    });
  });
}

absl::Status Download(const Device& device, const Buffer& from, std::span<std::byte> bytes,
                      size_t offset) {
  assert(offset + bytes.size() <= from.size());
  if (bytes.empty()) return absl::OkStatus();
  return Guard("read a buffer", [&]() -> absl::Status {
    const Buffer staging(device, bytes.size(), {}, Memory::kReadBack);
    RETURN_IF_ERROR(device.Run([&](const vk::raii::CommandBuffer& commands) {
      Barrier(commands, kAnyUse, kTransferRead);
      commands.copyBuffer(from.handle(), staging.handle(), vk::BufferCopy{offset, 0, bytes.size()});
      Barrier(commands, kTransferWrite, kHostRead);
      Barrier(commands, kTransferRead, kAnyUse);
    }));
    std::ranges::copy(staging.mapped(), bytes.begin());
    return absl::OkStatus();
  });
}

}  // namespace squall::gpu
