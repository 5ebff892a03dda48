#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <unordered_set>
#include <vector>

#include "common/gpu/buffer.h"
#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"
#include "server/compute/compute.h"

namespace squall {

// The commands between two calls of Compute::Finish, and all that has to live until they are done.
// Its pools are used again by the next batch. Every method throws.
class VulkanBatch {
 public:
  using BoundBuffers = std::array<vk::Buffer, kMaxKernelBuffers>;

  VulkanBatch(const gpu::Device& device, vk::DescriptorSetLayout set_layout);

  // Where to record one command, behind a barrier that orders it after all earlier ones.
  const vk::raii::CommandBuffer& Next();

  vk::Buffer Hold(const std::shared_ptr<gpu::Buffer>& buffer);

  // Null handles are left unbound.
  vk::DescriptorSet SetFor(const BoundBuffers& buffers);

  void Upload(std::span<const std::byte> bytes, vk::Buffer to);

  // Returns once the work is done and the host can read its results.
  void SubmitAndWait();

 private:
  const gpu::Device& device_;
  vk::DescriptorSetLayout set_layout_;
  std::unordered_set<std::shared_ptr<gpu::Buffer>> held_;
  std::vector<vk::raii::DescriptorPool> pools_;
  std::map<BoundBuffers, vk::DescriptorSet> sets_;
  std::shared_ptr<gpu::Buffer> staging_;
  size_t staged_bytes_ = 0;
  vk::raii::Fence done_;
  vk::raii::CommandBuffer commands_;
  bool recording_ = false;
};

}  // namespace squall
