// The depth pre-pass. It does all alpha testing, so that later passes shade each pixel once.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordDepthPass(const PassContext& context) {
  const Target& target = context.targets().for_depth;
  const PipelineSpec ground{.pass = target.pass,
                            .vertex = "ground.vert",
                            .color_count = 0,
                            .depth_test = vk::CompareOp::eGreater,
                            .depth_write = true};
  context.Begin(target);
  if (context.sees_ground()) context.DrawTriangle(ground);
  if (context.plan().quality.depth_prepass) {
    context.DrawMeshes(0, [&](const GpuPart& part) {
      PipelineSpec spec = ground;
      spec.vertex = "mesh_depth.vert";
      spec.fragment = part.cutout ? "cutout.frag" : "";
      spec.cull_back = !part.two_sided;
      return spec;
    });
  }
  context.commands.endRenderPass();
}

}  // namespace squall::render
