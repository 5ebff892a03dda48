#include "client/render/passes/pass.h"

#include "client/render/bindings.h"

namespace squall::render {
namespace {

constexpr auto kGraphics = vk::PipelineBindPoint::eGraphics;

// From this size up, a software driver is faster with a draw for each instance (see mesh.vert).
constexpr uint32_t kIndicesWorthADraw = 300;

void DrawPart(const PassContext& context, const GpuPart& part, int view, const Batch& batch,
              bool one_at_a_time) {
  const vk::raii::CommandBuffer& commands = context.commands;
  const vk::PipelineLayout layout = context.pipelines.layout();
  commands.bindDescriptorSets(kGraphics, layout, 1, part.texture, {});
  DrawData constants = part.constants;
  constants.view = view;
  constants.bend_view = static_cast<int>(context.plan().view.options.bend_view);
  if (constants.bend_view != 0) constants.unlit = 1;
  const uint32_t in_a_draw = one_at_a_time ? 1 : batch.count;
  for (uint32_t first = batch.first; first < batch.first + batch.count; first += in_a_draw) {
    constants.instance = static_cast<int>(context.plan().draws.visible[first]);
    commands.pushConstants<DrawData>(layout, kDrawStages, 0, constants);
    commands.drawIndexed(part.index_count, in_a_draw, part.first_index, 0, first);
  }
}

}  // namespace

void PassContext::BindFrame() const {
  commands.bindDescriptorSets(kGraphics, pipelines.layout(), 0, frame.set(), {});
}

void PassContext::Begin(const Target& target, float depth) const {
  const vk::ClearValue clear{.depthStencil = {.depth = depth}};
  const vk::Rect2D all{.extent = target.size};
  commands.beginRenderPass({.renderPass = target.pass,
                            .framebuffer = *target.framebuffer,
                            .renderArea = all,
                            .clearValueCount = 1,
                            .pClearValues = &clear},
                           vk::SubpassContents::eInline);
  DrawInto(all);
}

void PassContext::DrawInto(const vk::Rect2D& area) const {
  const glm::vec4 box(area.offset.x, area.offset.y, area.extent.width, area.extent.height);
  commands.setViewport(0, vk::Viewport{box.x, box.y, box.z, box.w, 0, 1});
  commands.setScissor(0, area);
}

void PassContext::DrawTriangle(const PipelineSpec& spec) const {
  commands.bindPipeline(kGraphics, pipelines.Get(spec));
  commands.draw(3, 1, 0, 0);
}

void PassContext::DrawStrips(const PipelineSpec& spec, vk::Buffer records, size_t count) const {
  if (count == 0) return;
  commands.bindPipeline(kGraphics, pipelines.Get(spec));
  commands.bindVertexBuffers(0, records, {0});
  commands.draw(4, count, 0, 0);
}

void PassContext::DrawMeshes(int view,
                             absl::FunctionRef<PipelineSpec(const GpuPart&)> choose) const {
  vk::Pipeline bound;
  for (const Batch& batch : plan().draws.views[view]) {
    if (batch.crumble >= 0) {
      DrawCrumblingBatch(*this, view, batch, choose);
      bound = nullptr;
      continue;
    }
    commands.bindVertexBuffers(
        0, {frame.visible(), batch.model->vertices.handle(), batch.model->moving_vertices.handle()},
        {0, 0, 0});
    commands.bindIndexBuffer(batch.model->indices.handle(), 0, vk::IndexType::eUint32);
    for (const GpuPart& part : batch.model->parts) {
      PipelineSpec spec = choose(part);
      spec.geometry = Geometry::kMesh;
      if ((batch.variant & kVariantFading) != 0 && spec.fragment.empty())
        spec.fragment = "fade.frag";
      // Depth without culling is the same either way round, and one pipeline fewer to compile.
      spec.mirrored = batch.mirrored && (spec.cull_back || spec.color_count > 0);
      const bool one_at_a_time = plan().software && part.index_count >= kIndicesWorthADraw;
      spec.constants[0] = one_at_a_time;
      const bool debugs =
          spec.color_count > 0 && plan().view.options.bend_view != BendView::kShaded;
      spec.constants[2] =
          batch.variant | (part.flutters ? kVariantFlutters : 0) | (debugs ? kVariantDebug : 0);
      if (const vk::Pipeline pipeline = pipelines.Get(spec); pipeline != bound) {
        commands.bindPipeline(kGraphics, pipeline);
        bound = pipeline;
      }
      DrawPart(*this, part, view, batch, one_at_a_time);
    }
  }
}

}  // namespace squall::render
