// Colours and normals of the nearest surfaces (shaders/render/surface.glsl).

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordGBufferPass(const PassContext& context) {
  const Target& target = context.targets().for_gbuffer;
  const PipelineSpec ground{.pass = target.pass,
                            .vertex = "ground.vert",
                            .fragment = "ground.frag",
                            .color_count = 2,
                            .depth_test = vk::CompareOp::eEqual};
  context.Begin(target);
  context.DrawMeshes(0, [&](const GpuPart& part) {
    PipelineSpec spec = ground;
    spec.vertex = "mesh.vert";
    spec.fragment = "mesh.frag";
    spec.cull_back = !part.two_sided;
    if (!context.plan().quality.depth_prepass) {
      spec.depth_test = vk::CompareOp::eGreaterOrEqual;
      spec.depth_write = true;
      spec.constants[1] = part.cutout;
    }
    return spec;
  });
  if (context.sees_ground()) context.DrawTriangle(ground);
  DrawLeaves(context, 0);
  context.commands.endRenderPass();
}

}  // namespace squall::render
