#include "common/gpu/device.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "common/gpu/instance.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {
namespace {

struct Candidate {
  vk::raii::PhysicalDevice physical = nullptr;
  uint32_t queue_family = 0;
};

bool Offers(const vk::raii::PhysicalDevice& physical, std::string_view extension) {
  return std::ranges::any_of(physical.enumerateDeviceExtensionProperties(), [&](const auto& one) {
    return extension == one.extensionName.data();
  });
}

int PreferenceFor(const vk::raii::PhysicalDevice& physical) {
  switch (physical.getProperties().deviceType) {
    case vk::PhysicalDeviceType::eDiscreteGpu:
      return 3;
    case vk::PhysicalDeviceType::eIntegratedGpu:
      return 2;
    case vk::PhysicalDeviceType::eCpu:
      return 0;
    default:
      return 1;
  }
}

std::optional<uint32_t> FindQueueFamily(const vk::raii::PhysicalDevice& physical, bool graphics,
                                        vk::SurfaceKHR surface) {
  vk::QueueFlags needed = vk::QueueFlagBits::eCompute;
  if (graphics || surface) needed |= vk::QueueFlagBits::eGraphics;
  const auto families = physical.getQueueFamilyProperties();
  for (uint32_t family = 0; family < families.size(); ++family) {
    if ((families[family].queueFlags & needed) != needed) continue;
    if (!surface || physical.getSurfaceSupportKHR(family, surface)) return family;
  }
  return std::nullopt;
}

std::vector<vk::raii::PhysicalDevice> DevicesBestFirst(const vk::raii::Instance& instance) {
  std::vector<vk::raii::PhysicalDevice> devices;
  try {
    devices = instance.enumeratePhysicalDevices();
  } catch (const vk::InitializationFailedError&) {
    return {};  // The loader's answer when drivers are installed and none finds its hardware.
  }
  std::ranges::stable_sort(devices, std::greater(), PreferenceFor);
  return devices;
}

absl::StatusOr<Candidate> ChooseDevice(const vk::raii::Instance& instance,
                                       const DeviceOptions& options, vk::SurfaceKHR surface) {
  absl::Status refusal = NoDriver();
  for (vk::raii::PhysicalDevice& physical : DevicesBestFirst(instance)) {
    const vk::PhysicalDeviceProperties properties = physical.getProperties();
    const char* name = properties.deviceName.data();
    const std::optional<uint32_t> family = FindQueueFamily(physical, options.graphics, surface);
    if (properties.deviceType == vk::PhysicalDeviceType::eCpu && !options.allow_software) {
      refusal = Unavailable("Vulkan found no real GPU, only the software driver {}", name);
    } else if (properties.apiVersion < VK_API_VERSION_1_1) {
      refusal = Unavailable("{} lacks Vulkan 1.1; update its driver", name);
    } else if (!family || (surface && !Offers(physical, VK_KHR_SWAPCHAIN_EXTENSION_NAME))) {
      refusal = Unavailable("{} cannot draw {}", name, surface ? "to this display" : "and compute");
    } else {
      return Candidate{std::move(physical), *family};
    }
  }
  return refusal;
}

DeviceInfo Describe(const Candidate& chosen) {
  const vk::raii::PhysicalDevice& physical = chosen.physical;
  const vk::PhysicalDeviceProperties properties = physical.getProperties();
  DeviceInfo info{
      .name = properties.deviceName.data(),
      .software = properties.deviceType == vk::PhysicalDeviceType::eCpu,
      .float_controls = Offers(physical, VK_KHR_SHADER_FLOAT_CONTROLS_EXTENSION_NAME),
      .anisotropy = physical.getFeatures().samplerAnisotropy == VK_TRUE,
      .timestamp_bits = physical.getQueueFamilyProperties()[chosen.queue_family].timestampValidBits,
      .limits = properties.limits};
  if (info.float_controls) {
    using Controls = vk::PhysicalDeviceFloatControlsProperties;
    const auto chain = physical.getProperties2<vk::PhysicalDeviceProperties2, Controls>();
    info.round_to_nearest_even = chain.get<Controls>().shaderRoundingModeRTEFloat32 == VK_TRUE;
  }
  return info;
}

vk::raii::Device NewLogicalDevice(const Candidate& chosen, const DeviceInfo& info, bool presents) {
  std::vector<const char*> extensions;
  if (presents) extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
  if (info.float_controls) extensions.push_back(VK_KHR_SHADER_FLOAT_CONTROLS_EXTENSION_NAME);
  const float priority = 1;
  const vk::DeviceQueueCreateInfo queue{
      .queueFamilyIndex = chosen.queue_family, .queueCount = 1, .pQueuePriorities = &priority};
  const vk::PhysicalDeviceFeatures features{.samplerAnisotropy = info.anisotropy};
  return chosen.physical.createDevice(vk::DeviceCreateInfo{.pEnabledFeatures = &features}
                                          .setQueueCreateInfos(queue)
                                          .setPEnabledExtensionNames(extensions));
}

}  // namespace

struct Device::Objects {
  explicit Objects(Instance made) : instance(std::move(made)) {}

  Instance instance;
  vk::raii::SurfaceKHR surface = nullptr;
  vk::raii::PhysicalDevice physical = nullptr;
  uint32_t queue_family = 0;
  vk::raii::Device logical = nullptr;
  vk::raii::Queue queue = nullptr;
  vk::raii::CommandPool pool = nullptr;
};

absl::StatusOr<std::unique_ptr<Device>> Device::Create(const DeviceOptions& options) {
  ASSIGN_OR_RETURN(Instance instance, CreateInstance(options));
  return Guard("open a device", [&]() -> absl::StatusOr<std::unique_ptr<Device>> {
    auto made = std::make_unique<Objects>(std::move(instance));
    const vk::raii::Instance& vulkan = made->instance.instance;
    if (options.make_surface) {
      ASSIGN_OR_RETURN(VkSurfaceKHR surface, options.make_surface(*vulkan));
      made->surface = vk::raii::SurfaceKHR(vulkan, surface);
    }
    ASSIGN_OR_RETURN(Candidate chosen, ChooseDevice(vulkan, options, *made->surface));
    DeviceInfo info = Describe(chosen);
    made->logical = NewLogicalDevice(chosen, info, static_cast<bool>(*made->surface));
    made->physical = std::move(chosen.physical);
    made->queue_family = chosen.queue_family;
    made->queue = made->logical.getQueue(made->queue_family, 0);
    made->pool = made->logical.createCommandPool(
        {.flags = vk::CommandPoolCreateFlagBits::eResetCommandBuffer,
         .queueFamilyIndex = made->queue_family});
    return std::unique_ptr<Device>(new Device(std::move(made), std::move(info)));
  });
}

Device::Device(std::unique_ptr<Objects> objects, DeviceInfo info)
    : objects_(std::move(objects)), info_(std::move(info)) {}

Device::~Device() { WaitIdle(); }

RawHandles Device::handles() const {
  return {.instance = *objects_->instance.instance,
          .physical = *physical(),
          .device = *logical(),
          .queue = *queue(),
          .queue_family = objects_->queue_family,
          .surface = *objects_->surface};
}

const vk::raii::PhysicalDevice& Device::physical() const { return objects_->physical; }
const vk::raii::Device& Device::logical() const { return objects_->logical; }
const vk::raii::Queue& Device::queue() const { return objects_->queue; }

vk::raii::CommandBuffer Device::NewCommands() const {
  auto made =
      logical().allocateCommandBuffers({.commandPool = *objects_->pool, .commandBufferCount = 1});
  return std::move(made.front());
}

absl::Status Device::Run(absl::FunctionRef<void(const vk::raii::CommandBuffer&)> record) const {
  return Guard("run its commands", [&] {
    const vk::raii::CommandBuffer commands = NewCommands();
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    record(commands);
    commands.end();
    const vk::raii::Fence done = logical().createFence({});
    queue().submit(vk::SubmitInfo().setCommandBuffers(*commands), *done);
    static_cast<void>(logical().waitForFences(*done, VK_TRUE, UINT64_MAX));  // Cannot time out.
    return absl::OkStatus();
  });
}

void Device::WaitIdle() const {
  static_cast<void>(logical().getDispatcher()->vkDeviceWaitIdle(*logical()));
}

}  // namespace squall::gpu
