// Lights the G-buffer and fills in the sky. The depth test gives each pixel to one or the other.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordLightingPass(const PassContext& context) {
  const Target& target = context.targets().for_lighting;
  const auto cascades = static_cast<int32_t>(context.plan().draws.cascades.nearest_first.size());
  context.Begin(target);
  context.DrawTriangle({.pass = target.pass,
                        .vertex = "cover.vert",
                        .fragment = "lighting.frag",
                        .constants = {cascades, context.plan().quality.soft_shadows},
                        .depth_test = vk::CompareOp::eLess});
  context.DrawTriangle({.pass = target.pass,
                        .vertex = "cover.vert",
                        .fragment = "sky.frag",
                        .depth_test = vk::CompareOp::eEqual});
  DrawSoftParticles(context);
  // Ending the pass stores its depth, which counts as a write, so the shader's reads come first.
  context.commands.pipelineBarrier(vk::PipelineStageFlagBits::eFragmentShader,
                                   vk::PipelineStageFlagBits::eLateFragmentTests,
                                   vk::DependencyFlagBits::eByRegion, vk::MemoryBarrier(), {}, {});
  context.commands.endRenderPass();
}

}  // namespace squall::render
