// The CPU back end. Work is done as it is asked for.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "server/compute/compute.h"

namespace squall {

// Names the kernels' shared source, without their vectorised twins.
inline constexpr std::string_view kPlainKernels = "plain";

// The Highway targets that this build and this machine both have, best first, such as "avx2";
// then kPlainKernels.
std::vector<std::string> CpuKernelChoices();

// `kernels` is one of CpuKernelChoices, or empty for the best.
absl::StatusOr<std::unique_ptr<Compute>> OpenCpuCompute(std::shared_ptr<Workers> workers,
                                                        std::string_view kernels = {});

}  // namespace squall
