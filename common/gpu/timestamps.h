#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/gpu/device.h"
#include "common/gpu/timing.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

// Times consecutive stretches of one command buffer. On a queue without timestamps it records
// nothing and reports nothing. Every member throws.
class Timestamps {
 public:
  Timestamps(const Device& device, uint32_t most_stretches);

  // Forgets the last recording. Call it outside a render pass, once that recording has finished.
  void Begin(const vk::raii::CommandBuffer& commands);

  // Ends a stretch and starts the next. Stretches beyond the most are not timed.
  void Mark(const vk::raii::CommandBuffer& commands, std::string_view name);

  // Empty until the recording has finished. Never waits.
  std::vector<Timing> Read() const;

 private:
  vk::raii::QueryPool pool_ = nullptr;
  uint32_t most_stretches_;
  uint64_t valid_mask_ = 0;
  double microseconds_per_count_;
  std::vector<std::string> names_;
};

}  // namespace squall::gpu
