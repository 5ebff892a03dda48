#include "server/compute/backends.h"

#include "common/base/status.h"
#include "common/base/text.h"
#include "server/compute/cpu_compute.h"
#include "server/compute/tbb_workers.h"

namespace squall {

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
  if (options.backend == Backend::kVulkan) {
    return Unavailable("this build has no Vulkan back end; use --backend cpu");
  }
  return OpenCpuCompute(MakeTbbWorkers(options.threads), options.kernels);
}

}  // namespace squall
