// Depth as the sun sees it, one tile of the map to a cascade. Both sides of a surface cast.

#include "client/render/passes/pass.h"

namespace squall::render {

void RecordShadowPass(const PassContext& context) {
  const Target& target = context.targets().for_shadow;
  context.Begin(target, 1);
  int view = 1;
  for (const Cascade& cascade : context.plan().draws.cascades.nearest_first) {
    const glm::ivec2 corner(cascade.corner);
    context.DrawInto({{corner.x, corner.y}, {cascade.size.x, cascade.size.y}});
    DrawLeaves(context, view);
    context.DrawMeshes(view++, [&](const GpuPart& part) {
      return PipelineSpec{.pass = target.pass,
                          .vertex = "mesh_depth.vert",
                          .fragment = part.cutout ? "cutout_shadow.frag" : "",
                          .color_count = 0,
                          .depth_test = vk::CompareOp::eLess,
                          .depth_write = true};
    });
  }
  context.commands.endRenderPass();
}

}  // namespace squall::render
