#include "server/compute/glsl_compiler.h"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <string>

#include "common/base/embedded.h"

namespace squall {

std::span<const EmbeddedFile> KernelHeaders();

namespace {

class BuiltInIncluder final : public glslang::TShader::Includer {
 public:
  IncludeResult* includeLocal(const char* name, const char* /*from*/, size_t /*depth*/) override {
    const std::string_view text = FindEmbedded(KernelHeaders(), name);
    return text.empty() ? nullptr : new IncludeResult(name, text.data(), text.size(), nullptr);
  }
  void releaseInclude(IncludeResult* result) override { delete result; }
};

}  // namespace

absl::StatusOr<std::vector<uint32_t>> CompileKernel(std::string_view source) {
  [[maybe_unused]] static const bool has_started = glslang::InitializeProcess();
  const std::string text =
      "#version 460\n#extension GL_GOOGLE_include_directive : require\n" + std::string(source);
  const char* const pieces = text.c_str();
  glslang::TShader shader(EShLangCompute);
  shader.setStrings(&pieces, 1);
  shader.setEnvInput(glslang::EShSourceGlsl, EShLangCompute, glslang::EShClientVulkan, 100);
  shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
  shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
  constexpr auto kRules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules);
  BuiltInIncluder includer;
  if (!shader.parse(GetDefaultResources(), 460, false, kRules, includer))
    return BadInput("it does not compile: {}", shader.getInfoLog());
  glslang::TProgram program;
  program.addShader(&shader);
  if (!program.link(kRules)) return BadInput("it does not link: {}", program.getInfoLog());
  std::vector<uint32_t> words;
  glslang::GlslangToSpv(*program.getIntermediate(EShLangCompute), words);
  return words;
}

}  // namespace squall
