// Chooses a back end as the programs' flags ask.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "server/compute/compute.h"

namespace squall {

enum class Backend {
  kAuto,  // A real GPU that passes the known-answer test, else the CPU.
  kCpu,
  kVulkan,
};

inline constexpr int kMaxThreads = 1024;

struct BackendOptions {
  Backend backend = Backend::kAuto;
  // The most threads to use on the host; 0 means one a core.
  int threads = 0;
  // For the CPU: "plain", or a Highway target such as "avx2". Empty means the best there is.
  // Giving one makes kAuto the CPU.
  std::string kernels;
  // For Vulkan: run the validation layer, with its synchronisation checks.
  bool validate = false;
  // For Vulkan: while a kernel that was made at run time compiles, run it on the CPU.
  bool never_waits = false;
};

// From "auto", "cpu" or "vulkan".
absl::StatusOr<Backend> ParseBackend(std::string_view word);

absl::StatusOr<std::unique_ptr<Compute>> OpenBackend(const BackendOptions& options);

}  // namespace squall
