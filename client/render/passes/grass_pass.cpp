// Makes the blades, once the G-buffer holds all that could hide them, and adds them to it.
#include "client/render/passes/pass.h"
#include "common/gpu/barriers.h"

namespace squall::render {
namespace {

constexpr gpu::Use kBladeUse{
    vk::PipelineStageFlagBits::eDrawIndirect | vk::PipelineStageFlagBits::eComputeShader |
        vk::PipelineStageFlagBits::eVertexShader | vk::PipelineStageFlagBits::eTransfer,
    vk::AccessFlagBits::eIndirectCommandRead | vk::AccessFlagBits::eShaderRead |
        vk::AccessFlagBits::eShaderWrite | vk::AccessFlagBits::eTransferRead};

uint32_t GroupsFor(int count, int each) { return (count + each - 1) / each; }

}  // namespace

void RecordGrassPlacing(const PassContext& context, GrassKernels& kernels) {
  constexpr auto kCompute = vk::PipelineBindPoint::eCompute;
  const vk::raii::CommandBuffer& commands = context.commands;
  const GrassPlan& plan = context.plan().grass;
  const auto run = [&](std::string_view shader, uint32_t groups) {
    commands.bindPipeline(kCompute, kernels.Get(shader));
    commands.dispatch(groups, 1, 1);
    gpu::Barrier(commands, gpu::kComputeUse, kBladeUse);
  };
  commands.bindDescriptorSets(kCompute, kernels.layout(), 0, context.frame.grass().set(), {});
  if (std::cmp_greater(plan.threads, plan.view.lists.x))
    run("grass/count.comp", GroupsFor(plan.view.lists.w, kGrassCountStride));
  run("grass/place.comp", plan.view.lists.w);
  run("grass/blocks.comp", GroupsFor(plan.view.blocks.x * plan.view.blocks.y, kGrassGroupThreads));
}

void RecordGrassShaping(const PassContext& context, GrassKernels& kernels) {
  const vk::raii::CommandBuffer& commands = context.commands;
  const BladeLists& lists = context.frame.grass();
  commands.bindPipeline(vk::PipelineBindPoint::eCompute,
                        kernels.Get(context.plan().grass.with_previous ? "grass/shape_twice.comp"
                                                                       : "grass/shape.comp"));
  commands.dispatchIndirect(lists.work(), kShapeDispatchAt * sizeof(uint32_t));
  gpu::Barrier(commands, gpu::kComputeUse, kBladeUse);
  lists.RecordReadBack(commands);
  gpu::Barrier(commands, gpu::kTransferWrite, gpu::kHostRead);
}

void RecordGrassPass(const PassContext& context) {
  const vk::raii::CommandBuffer& commands = context.commands;
  const BladeLists& lists = context.frame.grass();
  const Target& target = context.targets().for_grass;
  context.Begin(target);
  for (const bool is_near : {true, false}) {
    commands.bindPipeline(
        vk::PipelineBindPoint::eGraphics,
        context.pipelines.Get({.pass = target.pass,
                               .vertex = "grass/blade.vert",
                               .fragment = "grass/blade.frag",
                               .constants = {is_near, context.plan().grass.with_previous},
                               .color_count = 2,
                               .depth_test = vk::CompareOp::eGreater,
                               .depth_write = true}));
    commands.pushConstants<DrawData>(
        context.pipelines.layout(), kDrawStages, 0,
        DrawData{.instance = is_near ? 0 : context.plan().grass.view.lists.y});
    commands.bindIndexBuffer(lists.indices(), 0, vk::IndexType::eUint32);
    commands.drawIndexedIndirect(lists.work(),
                                 (is_near ? kNearDrawAt : kFarDrawAt) * sizeof(uint32_t), 1, 0);
  }
  commands.endRenderPass();
}

}  // namespace squall::render
