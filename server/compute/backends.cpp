#include "server/compute/backends.h"

#include <spdlog/spdlog.h>

#include <utility>

#include "common/base/status.h"
#include "common/base/text.h"
#include "server/compute/cpu_compute.h"
#include "server/compute/known_answers.h"
#include "server/compute/tbb_workers.h"
#include "server/compute/vulkan_compute.h"

namespace squall {
namespace {

absl::StatusOr<std::unique_ptr<Compute>> OpenTrustedDevice(std::unique_ptr<gpu::Device> device,
                                                           std::shared_ptr<Workers> workers,
                                                           const BackendOptions& options) {
  ASSIGN_OR_RETURN(auto compute,
                   OpenVulkanCompute(std::move(device), std::move(workers), options.never_waits));
  RETURN_IF_ERROR(CheckKnownAnswers(*compute));
  return compute;
}

}  // namespace

absl::StatusOr<Backend> ParseBackend(std::string_view word) {
  const std::string lower = ToLower(word);
  if (lower == "auto") return Backend::kAuto;
  if (lower == "cpu") return Backend::kCpu;
  if (lower == "vulkan") return Backend::kVulkan;
  return BadInput("there is no back end \"{}\"; choose auto, cpu or vulkan", word);
}

absl::StatusOr<std::unique_ptr<Compute>> OpenBackend(const BackendOptions& options) {
  if (options.threads < 0 || options.threads > kMaxThreads) {
    return BadInput("threads is {}; it must be between 1 and {}, or 0 for one a core",
                    options.threads, kMaxThreads);
  }
  const std::shared_ptr<Workers> workers = MakeTbbWorkers(options.threads);
  if (options.backend == Backend::kVulkan) {
    ASSIGN_OR_RETURN(auto device, gpu::Device::Create({.validate = options.validate}));
    return OpenTrustedDevice(std::move(device), workers, options);
  }
  if (options.backend == Backend::kAuto && options.kernels.empty()) {
    // A software driver is far slower than our own CPU kernels.
    auto device = gpu::Device::Create({.allow_software = false, .validate = options.validate});
    if (device.ok()) {
      auto compute = OpenTrustedDevice(*std::move(device), workers, options);
      if (compute.ok()) return compute;
      spdlog::warn("simulating on the CPU: {}", MessageOf(compute.status()));
    }
  }
  return OpenCpuCompute(workers, options.kernels);
}

}  // namespace squall
