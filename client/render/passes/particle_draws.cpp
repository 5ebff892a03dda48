// Particles that are quads. Leaves are solid and join the G-buffer; the rest blend over the lit
// image.
#include "client/render/passes/pass.h"

namespace squall::render {
namespace {

void DrawQuads(const PassContext& context, PipelineSpec spec, vk::Buffer buffer, size_t vertices,
               int view) {
  if (vertices == 0) return;
  const vk::raii::CommandBuffer& commands = context.commands;
  spec.geometry = Geometry::kQuads;
  commands.bindPipeline(vk::PipelineBindPoint::eGraphics, context.pipelines.Get(spec));
  commands.pushConstants<DrawData>(context.pipelines.layout(), kDrawStages, 0,
                                   DrawData{.view = view});
  commands.bindVertexBuffers(0, buffer, {0});
  commands.bindIndexBuffer(context.frame.quad_indices(), 0, vk::IndexType::eUint16);
  for (size_t first = 0; first < vertices / 4; first += kQuadsInDraw) {
    commands.drawIndexed(6 * std::min<size_t>(vertices / 4 - first, kQuadsInDraw), 1, 0,
                         static_cast<int32_t>(4 * first), 0);
  }
}

}  // namespace

void DrawLeaves(const PassContext& context, int view) {
  const bool casts = view > 0;
  DrawQuads(context,
            {.pass = (casts ? context.targets().for_shadow : context.targets().for_gbuffer).pass,
             .vertex = casts ? "leaf_shadow.vert" : "leaf.vert",
             .fragment = casts ? "leaf_shadow.frag" : "leaf.frag",
             .color_count = casts ? 0U : 2U,
             .depth_test = casts ? vk::CompareOp::eLess : vk::CompareOp::eGreater,
             .depth_write = true},
            context.frame.leaves(), context.plan().quads.leaves.size(), view);
}

void DrawSoftParticles(const PassContext& context) {
  const auto cascades = static_cast<int32_t>(context.plan().draws.cascades.nearest_first.size());
  // The shader tests depth itself, softly.
  DrawQuads(context,
            {.pass = context.targets().for_lighting.pass,
             .vertex = "sprite.vert",
             .fragment = "sprite.frag",
             .constants = {cascades, false},
             .blend = true,
             .keeps_alpha = true},
            context.frame.soft_quads(), context.plan().quads.soft.size(), 0);
}

}  // namespace squall::render
