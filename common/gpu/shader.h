#pragma once

#include <string_view>

#include "common/gpu/device.h"
#include "common/gpu/vulkan.h"

namespace squall::gpu {

// `spirv` need not be aligned. Throws, also if it is plainly not SPIR-V.
vk::raii::ShaderModule NewShaderModule(const Device& device, std::string_view spirv);

// A pipeline that runs the shader's `main`. Throws.
vk::raii::Pipeline NewComputePipeline(const Device& device, std::string_view spirv,
                                      vk::PipelineLayout layout);

}  // namespace squall::gpu
