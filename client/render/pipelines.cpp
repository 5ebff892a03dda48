#include "client/render/pipelines.h"

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "client/render/line_list.h"
#include "client/render/particle_quads.h"
#include "client/render/shaders.h"
#include "client/render/slice_atlas.h"
#include "client/render/vertex_data.h"
#include "common/gpu/shader.h"

namespace squall::render {
namespace {

struct VertexInputs {
  std::vector<vk::VertexInputBindingDescription> bindings;
  std::vector<vk::VertexInputAttributeDescription>
      attributes;  // Location, binding, format, offset.
  vk::PrimitiveTopology topology = vk::PrimitiveTopology::eTriangleList;
};

VertexInputs MeshInputs() {
  using enum vk::Format;
  VertexInputs inputs{{{0, sizeof(uint32_t), vk::VertexInputRate::eInstance},
                       {1, sizeof(MeshVertex)},
                       {2, sizeof(MovingVertex)}},
                      {{0, 0, eR32Uint, 0},
                       {1, 1, eR32G32B32Sfloat, offsetof(MeshVertex, position)},
                       {2, 1, eR32G32B32Sfloat, offsetof(MeshVertex, normal)},
                       {3, 1, eR32G32Sfloat, offsetof(MeshVertex, uv)},
                       {4, 1, eR8G8B8A8Unorm, offsetof(MeshVertex, tint)},
                       {5, 2, eR32G32B32A32Uint, 0}}};
  // After its joints, a MovingVertex is all vec4s.
  for (uint32_t offset = sizeof(glm::uvec4); offset < sizeof(MovingVertex);
       offset += sizeof(glm::vec4)) {
    inputs.attributes.push_back(
        {inputs.attributes.back().location + 1, 2, eR32G32B32A32Sfloat, offset});
  }
  return inputs;
}

VertexInputs InputsOf(Geometry geometry) {
  using enum vk::Format;
  constexpr auto kEachInstance = vk::VertexInputRate::eInstance;
  switch (geometry) {
    case Geometry::kNone:
      break;
    case Geometry::kMesh:
      return MeshInputs();
    case Geometry::kQuads:
      return {{{0, sizeof(QuadVertex)}},
              {{0, 0, eR32G32B32Sfloat, offsetof(QuadVertex, position)},
               {1, 0, eR8G8B8A8Unorm, offsetof(QuadVertex, color)},
               {2, 0, eR8G8B8A8Snorm, offsetof(QuadVertex, shape)},
               {3, 0, eR32G32Sfloat, offsetof(QuadVertex, soft_metres)}}};
    case Geometry::kLines:
      return {{{0, sizeof(Line), kEachInstance}},
              {{0, 0, eR32G32B32Sfloat, offsetof(Line, from)},
               {1, 0, eR32G32B32Sfloat, offsetof(Line, to)},
               {2, 0, eR8G8B8A8Unorm, offsetof(Line, pen.color)},
               {3, 0, eR32Sfloat, offsetof(Line, pen.width_pixels)}},
              vk::PrimitiveTopology::eTriangleStrip};
    case Geometry::kSlices:
      return {{{0, sizeof(SliceQuad), kEachInstance}},
              {{0, 0, eR32G32B32Sfloat, offsetof(SliceQuad, corner)},
               {1, 0, eR32G32B32Sfloat, offsetof(SliceQuad, across)},
               {2, 0, eR32G32B32Sfloat, offsetof(SliceQuad, along)},
               {3, 0, eR32G32B32A32Sfloat, offsetof(SliceQuad, texels)}},
              vk::PrimitiveTopology::eTriangleStrip};
  }
  return {};
}

vk::PipelineColorBlendAttachmentState BlendingOf(const PipelineSpec& spec) {
  using enum vk::ColorComponentFlagBits;
  if (!spec.writes_color) return {};
  return {.blendEnable = spec.blend,
          .srcColorBlendFactor = vk::BlendFactor::eOne,
          .dstColorBlendFactor = vk::BlendFactor::eOneMinusSrcAlpha,
          .srcAlphaBlendFactor = vk::BlendFactor::eOne,
          .dstAlphaBlendFactor = vk::BlendFactor::eOneMinusSrcAlpha,
          .colorWriteMask = spec.keeps_alpha ? eR | eG | eB : eR | eG | eB | eA};
}

vk::raii::ShaderModule LoadShader(const gpu::Device& device, std::string_view name) {
  if (name.empty()) return nullptr;
  return gpu::NewShaderModule(device, SpirvOf(name));
}

}  // namespace

std::string_view SpirvOf(std::string_view name) {
  return FindEmbedded(RenderShaders(), std::string(name) + ".spv");
}

vk::Pipeline Pipelines::Get(const PipelineSpec& spec) {
  auto found = built_.find(spec);
  if (found == built_.end()) found = built_.emplace(spec, Build(spec)).first;
  return *found->second;
}

vk::raii::Pipeline Pipelines::Build(const PipelineSpec& spec) const {
  const vk::raii::ShaderModule vertex = LoadShader(device_, spec.vertex);
  const vk::raii::ShaderModule fragment = LoadShader(device_, spec.fragment);
  const std::array<vk::SpecializationMapEntry, 3> entries = {{{0, 0, 4}, {1, 4, 4}, {2, 8, 4}}};
  const auto constants =
      vk::SpecializationInfo().setMapEntries(entries).setData<int32_t>(spec.constants);
  const std::array<vk::PipelineShaderStageCreateInfo, 2> stages = {
      {{.stage = vk::ShaderStageFlagBits::eVertex,
        .module = *vertex,
        .pName = "main",
        .pSpecializationInfo = &constants},
       {.stage = vk::ShaderStageFlagBits::eFragment,
        .module = *fragment,
        .pName = "main",
        .pSpecializationInfo = &constants}}};

  const VertexInputs inputs = InputsOf(spec.geometry);
  const auto input = vk::PipelineVertexInputStateCreateInfo()
                         .setVertexBindingDescriptions(inputs.bindings)
                         .setVertexAttributeDescriptions(inputs.attributes);
  const vk::PipelineInputAssemblyStateCreateInfo assembly{.topology = inputs.topology};
  const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
  const vk::PipelineRasterizationStateCreateInfo raster{
      .cullMode = spec.cull_back ? vk::CullModeFlagBits::eBack : vk::CullModeFlagBits::eNone,
      .frontFace = spec.mirrored ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise,
      .lineWidth = 1};
  const vk::PipelineMultisampleStateCreateInfo multisample;
  const vk::PipelineDepthStencilStateCreateInfo depth{
      .depthTestEnable = spec.depth_test != vk::CompareOp::eAlways,
      .depthWriteEnable = spec.depth_write,
      .depthCompareOp = spec.depth_test};
  const std::vector blending(spec.color_count, BlendingOf(spec));
  const auto blend = vk::PipelineColorBlendStateCreateInfo().setAttachments(blending);
  const std::array changing = {vk::DynamicState::eViewport, vk::DynamicState::eScissor};
  const auto dynamic = vk::PipelineDynamicStateCreateInfo().setDynamicStates(changing);

  return device_.logical().createGraphicsPipeline(nullptr, {.stageCount = *fragment ? 2U : 1U,
                                                            .pStages = stages.data(),
                                                            .pVertexInputState = &input,
                                                            .pInputAssemblyState = &assembly,
                                                            .pViewportState = &viewport,
                                                            .pRasterizationState = &raster,
                                                            .pMultisampleState = &multisample,
                                                            .pDepthStencilState = &depth,
                                                            .pColorBlendState = &blend,
                                                            .pDynamicState = &dynamic,
                                                            .layout = layout_,
                                                            .renderPass = spec.pass});
}

}  // namespace squall::render
