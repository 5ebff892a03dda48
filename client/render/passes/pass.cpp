#include "client/render/passes/pass.h"

#include "client/render/bindings.h"

namespace squall::render {
namespace {

constexpr auto kGraphics = vk::PipelineBindPoint::eGraphics;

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
    commands.bindVertexBuffers(0, {frame.visible(), batch.model->vertices.handle()}, {0, 0});
    commands.bindIndexBuffer(batch.model->indices.handle(), 0, vk::IndexType::eUint32);
    for (const GpuPart& part : batch.model->parts) {
      PipelineSpec spec = choose(part);
      spec.geometry = Geometry::kMesh;
      // Depth without culling is the same either way round, and one pipeline fewer to compile.
      spec.mirrored = batch.mirrored && (spec.cull_back || spec.color_count > 0);
      if (const vk::Pipeline pipeline = pipelines.Get(spec); pipeline != bound) {
        commands.bindPipeline(kGraphics, pipeline);
        bound = pipeline;
      }
      DrawData constants = part.constants;
      constants.view = view;
      commands.pushConstants<DrawData>(pipelines.layout(), kDrawStages, 0, constants);
      commands.bindDescriptorSets(kGraphics, pipelines.layout(), 1, part.texture, {});
      commands.drawIndexed(part.index_count, batch.count, part.first_index, 0, batch.first);
    }
  }
}

}  // namespace squall::render
