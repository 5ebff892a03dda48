// Crumbling models, the marks that their pixels leave for the next frame, and motes.

#include <utility>

#include "client/render/crumble/crumbler.h"
#include "client/render/passes/pass.h"

namespace squall::render {
namespace {

// `spec` has its shaders and its tests.
void DrawCrumblingPart(const PassContext& context, int view, const Batch& batch,
                       const GpuPart& part, PipelineSpec spec) {
  constexpr auto kPoint = vk::PipelineBindPoint::eGraphics;
  const vk::raii::CommandBuffer& commands = context.commands;
  Pipelines& pipelines = context.crumbler->pipelines();
  DrawData constants = part.constants;
  constants.view = view;
  constants.instance = static_cast<int>(context.plan().draws.visible[batch.first]);
  constants.bend_view = static_cast<int>(context.plan().view.options.bend_view);
  if (constants.bend_view != 0) constants.unlit = 1;
  const bool debugs = spec.color_count > 1 && constants.bend_view != 0;
  spec.geometry = Geometry::kMesh;
  spec.mirrored = batch.mirrored;
  spec.constants[0] = true;
  spec.constants[2] =
      batch.variant | (part.flutters ? kVariantFlutters : 0) | (debugs ? kVariantDebug : 0);
  commands.bindPipeline(kPoint, pipelines.Get(spec));
  commands.bindVertexBuffers(0,
                             {context.frame.visible(), batch.model->vertices.handle(),
                              batch.model->moving_vertices.handle()},
                             {0, 0, 0});
  commands.bindIndexBuffer(batch.model->indices.handle(), 0, vk::IndexType::eUint32);
  commands.bindDescriptorSets(kPoint, pipelines.layout(), 1,
                              {part.texture, context.crumbler->SetFor(batch.crumble)}, {});
  commands.pushConstants<DrawData>(pipelines.layout(), kDrawStages, 0, constants);
  commands.drawIndexed(part.index_count, 1, part.first_index, 0, batch.first);
}

// Clears what it does not load.
void BeginCrumblePass(const PassContext& context, const Target& target) {
  const std::array<vk::ClearValue, 2> zeros{};
  const vk::Rect2D all{.extent = target.size};
  context.commands.beginRenderPass(
      vk::RenderPassBeginInfo{
          .renderPass = target.pass, .framebuffer = *target.framebuffer, .renderArea = all}
          .setClearValues(zeros),
      vk::SubpassContents::eInline);
  context.DrawInto(all);
}

// Only the nearest surface of the model as it was when whole is marked. So a pixel emits once,
// however many surfaces lie behind that one.
void MarkModel(const PassContext& context, const Target& target, const Batch& batch) {
  for (const GpuPart& part : batch.model->parts) {
    DrawCrumblingPart(context, 0, batch, part,
                      {.pass = target.pass,
                       .vertex = "mesh_depth.vert",
                       .fragment = part.cutout ? "cutout.frag" : "",
                       .writes_color = false,
                       .depth_test = vk::CompareOp::eGreater,
                       .depth_write = true,
                       .cull_back = !part.two_sided});
  }
  for (const GpuPart& part : batch.model->parts) {
    DrawCrumblingPart(context, 0, batch, part,
                      {.pass = target.pass,
                       .vertex = "crumble_depth.vert",
                       .fragment = "crumble_mark.frag",
                       .depth_test = vk::CompareOp::eEqual,
                       .cull_back = !part.two_sided});
  }
}

}  // namespace

void DrawCrumblingBatch(const PassContext& context, int view, const Batch& batch,
                        absl::FunctionRef<PipelineSpec(const GpuPart&)> choose) {
  for (const GpuPart& part : batch.model->parts) {
    PipelineSpec spec = choose(part);
    const bool shades = spec.color_count > 0;
    spec.vertex = shades ? "crumble.vert" : "crumble_depth.vert";
    spec.fragment = shades ? "crumble.frag" : "crumble_depth.frag";
    if (!shades) spec.constants[1] = part.cutout;
    DrawCrumblingPart(context, view, batch, part, spec);
  }
}

void RecordMarkPass(const PassContext& context) {
  const CrumblePlan& plan = context.plan().crumbling;
  if (plan.marked.none()) return;
  const Target& target = context.crumbler->targets().for_marks;
  BeginCrumblePass(context, target);
  bool is_clear = true;
  for (const Batch& batch : context.plan().draws.views.front()) {
    if (batch.crumble < 0 || !plan.marked[batch.crumble]) continue;
    if (!std::exchange(is_clear, false)) {
      context.commands.clearAttachments(
          vk::ClearAttachment{.aspectMask = vk::ImageAspectFlagBits::eDepth},
          vk::ClearRect{.rect = {.extent = target.size}, .layerCount = 1});
    }
    MarkModel(context, target, batch);
  }
  context.commands.endRenderPass();
}

void RecordMotePass(const PassContext& context) {
  constexpr auto kPoint = vk::PipelineBindPoint::eGraphics;
  const CrumblePlan& plan = context.plan().crumbling;
  if (!plan.moves && plan.gathered.empty()) return;
  const vk::raii::CommandBuffer& commands = context.commands;
  Crumbler& crumbler = *context.crumbler;
  const vk::DescriptorSet splats = crumbler.Splat(commands, context.frame);
  const Target& target = crumbler.targets().for_motes;
  BeginCrumblePass(context, target);
  commands.bindPipeline(
      kPoint, crumbler.pipelines().Get(
                  {.pass = target.pass, .vertex = "cover.vert", .fragment = "mote.frag"}));
  commands.bindDescriptorSets(kPoint, crumbler.pipelines().layout(), 2, splats, {});
  commands.draw(3, 1, 0, 0);
  commands.endRenderPass();
}

}  // namespace squall::render
