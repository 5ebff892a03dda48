// Vulkan-Hpp as the project uses it. It takes seconds to parse: keep it out of public headers.
// Structures are filled with designated initialisers and setters; they have no constructors.
#pragma once

#define VULKAN_HPP_NO_CONSTRUCTORS
#define VULKAN_HPP_NO_SMART_HANDLE
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#include <vulkan/vulkan_raii.hpp>

#include <string_view>
#include <type_traits>

#include "common/base/status.h"

namespace squall::gpu {

// Vulkan-Hpp throws, and so do the classes of this folder that expose it. A public function runs
// its Vulkan calls as `work`, which returns a Status or a StatusOr:
//   return Guard("step the wind", [&]() -> absl::Status { ... });
template <typename Work>
std::invoke_result_t<Work> Guard(std::string_view purpose, Work&& work) {
  try {
    return work();
  } catch (const vk::SystemError& error) {
    return Unavailable("Vulkan could not {}: {}", purpose, error.what());
  }
}

}  // namespace squall::gpu
