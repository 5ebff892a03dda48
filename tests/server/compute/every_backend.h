// Every way in which this machine can run kernels, for tests that hold them to the same bits.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "server/compute/backends.h"
#include "server/compute/cpu_compute.h"
#include "tests/support/support.h"

namespace squall {

// "plain_1", "avx2_2" and so on, with the count of threads; then "vulkan".
inline std::vector<std::string> EveryBackendName() {
  std::vector<std::string> names;
  for (const std::string& kernels : CpuKernelChoices()) {
    names.push_back(kernels + "_1");
    names.push_back(kernels + "_2");
  }
  names.emplace_back("vulkan");
  return names;
}

// VK_ICD_FILENAMES chooses Vulkan's driver.
inline std::unique_ptr<Compute> OpenNamedBackend(const std::string& name, bool validate = true) {
  if (name == "vulkan")
    return Must(OpenBackend({.backend = Backend::kVulkan, .validate = validate}));
  const size_t split = name.rfind('_');
  return Must(OpenBackend({.backend = Backend::kCpu,
                           .threads = std::stoi(name.substr(split + 1)),
                           .kernels = name.substr(0, split)}));
}

#define INSTANTIATE_FOR_EVERY_BACKEND(suite)                               \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(EveryBackendName()), \
                           [](const auto& instance) { return instance.param; })

}  // namespace squall
