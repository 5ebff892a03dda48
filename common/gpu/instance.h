#pragma once

#include "common/base/status.h"
#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

// The loader, an instance and, when validating, the listener for the layer's messages.
struct Instance {
  vk::raii::Context context;
  vk::raii::Instance instance = nullptr;
  vk::raii::DebugUtilsMessengerEXT messenger = nullptr;
};

absl::StatusOr<Instance> CreateInstance(const DeviceOptions& options);

absl::Status NoDriver();

}  // namespace squall::gpu
