// The Vulkan back end. Work is recorded as it is asked for, and submitted by Finish.
#pragma once

#include <memory>
#include <span>

#include "common/base/embedded.h"
#include "common/gpu/device.h"
#include "server/compute/compute.h"

namespace squall {

// It keeps the device to itself. `workers` are only passed on to work on the host.
// `never_waits` is as in BackendOptions.
absl::StatusOr<std::unique_ptr<Compute>> OpenVulkanCompute(std::unique_ptr<gpu::Device> device,
                                                           std::shared_ptr<Workers> workers,
                                                           bool never_waits = false);

// The SPIR-V of each kernel in shaders/sim, called by the kernel's name and ".spv".
std::span<const EmbeddedFile> BuiltInKernels();

}  // namespace squall
