#include "common/gpu/shader.h"

#include <cstdint>
#include <cstring>
#include <vector>

namespace squall::gpu {

vk::raii::ShaderModule NewShaderModule(const Device& device, std::string_view spirv) {
  constexpr uint32_t kSpirvMagic = 0x07230203;
  std::vector<uint32_t> words(spirv.size() / sizeof(uint32_t));
  if (!words.empty()) std::memcpy(words.data(), spirv.data(), words.size() * sizeof(uint32_t));
  if (words.empty() || spirv.size() % sizeof(uint32_t) != 0 || words[0] != kSpirvMagic) {
    throw vk::InitializationFailedError("the shader is not SPIR-V");
  }
  return device.logical().createShaderModule(vk::ShaderModuleCreateInfo().setCode(words));
}

vk::raii::Pipeline NewComputePipeline(const Device& device, std::string_view spirv,
                                      vk::PipelineLayout layout) {
  const vk::raii::ShaderModule shader = NewShaderModule(device, spirv);
  return device.logical().createComputePipeline(
      nullptr,
      {.stage = {.stage = vk::ShaderStageFlagBits::eCompute, .module = *shader, .pName = "main"},
       .layout = layout});
}

}  // namespace squall::gpu
