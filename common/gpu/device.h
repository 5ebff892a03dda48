// A Vulkan device with one queue. This header is light; common/gpu/vulkan.h defines the vk types.
#pragma once

#include <absl/functional/function_ref.h>
#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "common/base/status.h"

namespace vk::raii {
class CommandBuffer;
class CommandPool;
class Device;
class PhysicalDevice;
class Queue;
}  // namespace vk::raii

namespace squall::gpu {

// How many frames a window records before it waits for the oldest.
inline constexpr uint32_t kFramesInFlight = 2;

struct DeviceOptions {
  // The queue always computes. With this it also draws.
  bool graphics = false;
  // Accept a driver that runs on the CPU when there is no real GPU.
  bool allow_software = true;
  // Run the validation layer, with synchronisation checks. SQUALL_VALIDATE=1 also turns it on.
  bool validate = false;
  // For a window: the extensions that its system needs, and a maker of its surface. The device
  // then owns the surface, and can present to it.
  std::vector<std::string> instance_extensions;
  std::function<absl::StatusOr<VkSurfaceKHR>(VkInstance)> make_surface;
};

struct DeviceInfo {
  std::string name;
  bool software = false;
  // VK_KHR_shader_float_controls is offered, and so enabled.
  bool float_controls = false;
  // A shader may ask for the execution mode RoundingModeRTE on 32-bit floats.
  bool round_to_nearest_even = false;
  // Anisotropic filtering is offered, and so enabled.
  bool anisotropy = false;
  // Meaningful bits in the queue's timestamps; 0 if it has none.
  uint32_t timestamp_bits = 0;
  VkPhysicalDeviceLimits limits = {};
};

// For libraries that speak Vulkan's C API. The Device keeps ownership.
struct RawHandles {
  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physical = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  VkQueue queue = VK_NULL_HANDLE;
  uint32_t queue_family = 0;
  VkSurfaceKHR surface = VK_NULL_HANDLE;
};

// Must outlive all that is made from it. One thread at a time may use its queue and command pool.
class Device {
 public:
  // Prefers a discrete GPU, then an integrated one, then software. Fails with Unavailable.
  static absl::StatusOr<std::unique_ptr<Device>> Create(const DeviceOptions& options);

  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  const DeviceInfo& info() const { return info_; }
  RawHandles handles() const;

  const vk::raii::PhysicalDevice& physical() const;
  const vk::raii::Device& logical() const;
  const vk::raii::Queue& queue() const;

  // A primary command buffer that can be recorded again and again. Throws.
  vk::raii::CommandBuffer NewCommands() const;

  // Records, submits and waits for that work alone: for set-up and read-back.
  absl::Status Run(absl::FunctionRef<void(const vk::raii::CommandBuffer&)> record) const;

  // For tearing down and resizing. A lost device counts as idle.
  void WaitIdle() const;

 private:
  struct Objects;
  Device(std::unique_ptr<Objects> objects, DeviceInfo info);

  std::unique_ptr<Objects> objects_;
  DeviceInfo info_;
};

// Warnings and errors that the validation layer has logged in this process. Thread-safe.
uint64_t ValidationMessageCount();

}  // namespace squall::gpu
