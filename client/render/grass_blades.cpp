#include "client/render/grass_blades.h"

#include <cstring>

#include "client/render/shaders.h"
#include "common/gpu/shader.h"

namespace squall::render {
namespace {

using BufferUse = vk::BufferUsageFlagBits;

constexpr size_t kCountBytes = kDepthBlocksAt * sizeof(uint32_t);

// Indexed by the bindings of grass/layout.h.
constexpr std::array kGrassSetTypes = {
    vk::DescriptorType::eUniformBuffer,       vk::DescriptorType::eStorageBuffer,
    vk::DescriptorType::eStorageBuffer,       vk::DescriptorType::eStorageBuffer,
    vk::DescriptorType::eStorageBuffer,       vk::DescriptorType::eCombinedImageSampler,
    vk::DescriptorType::eCombinedImageSampler};

vk::raii::DescriptorSetLayout NewGrassSetLayout(const gpu::Device& device) {
  std::array<vk::DescriptorSetLayoutBinding, kGrassSetTypes.size()> bindings;
  for (uint32_t i = 0; i < bindings.size(); ++i)
    bindings[i] = {i, kGrassSetTypes[i], 1, vk::ShaderStageFlagBits::eCompute};
  return {device.logical(), vk::DescriptorSetLayoutCreateInfo().setBindings(bindings)};
}

vk::raii::DescriptorPool NewGrassPool(const gpu::Device& device) {
  std::array<vk::DescriptorPoolSize, kGrassSetTypes.size()> sizes;
  for (size_t i = 0; i < sizes.size(); ++i) sizes[i] = {kGrassSetTypes[i], 1};
  return {device.logical(), vk::DescriptorPoolCreateInfo{.maxSets = 1}.setPoolSizes(sizes)};
}

// Both kinds of blade are strips.
void AddBladeIndices(size_t blades, uint32_t span, uint32_t indices_each,
                     std::vector<uint32_t>& indices) {
  for (uint32_t blade = 0; blade < blades; ++blade) {
    for (uint32_t i = 0; i < indices_each; ++i) indices.push_back(blade * span + i / 3 + i % 3);
  }
}

}  // namespace

GrassKernels::GrassKernels(const gpu::Device& device)
    : device_(device),
      set_layout_(NewGrassSetLayout(device)),
      layout_(device.logical(), vk::PipelineLayoutCreateInfo().setSetLayouts(*set_layout_)) {}

vk::Pipeline GrassKernels::Get(std::string_view name) {
  if (!built_.contains(name)) {
    built_.emplace(
        name, gpu::NewComputePipeline(
                  device_, FindEmbedded(RenderShaders(), std::string(name) + ".spv"), *layout_));
  }
  return *built_.at(name);
}

BladeLists::BladeLists(const gpu::Device& device, const GrassKernels& kernels)
    : device_(device),
      pool_(NewGrassPool(device)),
      blades_(device, sizeof(Blade), BufferUse::eStorageBuffer, gpu::Memory::kDevice),
      counts_(device, kCountBytes, {}, gpu::Memory::kReadBack) {
  const vk::DescriptorSetLayout layout = kernels.set_layout();
  set_ = device.logical()
             .allocateDescriptorSets(
                 {.descriptorPool = *pool_, .descriptorSetCount = 1, .pSetLayouts = &layout})
             .front()
             .release();
}

void BladeLists::MakeRoom(const vk::raii::CommandBuffer& commands, size_t room, size_t near_room) {
  room_ = room;
  blades_ = {device_, (room + near_room) * sizeof(Blade), BufferUse::eStorageBuffer,
             gpu::Memory::kDevice};
  std::vector<uint32_t> indices;
  AddBladeIndices(near_room, kNearBladeSpan, kNearBladeIndices, indices);
  AddBladeIndices(room, kFarBladeSpan, kFarBladeIndices, indices);
  index_staging_ = gpu::Stage(device_, std::as_bytes(std::span(indices)));
  indices_ = {device_, index_staging_.size(), BufferUse::eIndexBuffer, gpu::Memory::kDevice};
  commands.copyBuffer(index_staging_.handle(), indices_.handle(),
                      vk::BufferCopy{.size = indices_.size()});
}

void BladeLists::Load(const vk::raii::CommandBuffer& commands, const GrassPlan& plan,
                      const Inputs& inputs) {
  const glm::uvec4 lists(plan.view.lists), blocks(plan.view.blocks);
  if (lists.x != room_) {
    MakeRoom(commands, lists.x, lists.y);
  } else if (index_staging_.size() > 0) {
    index_staging_ = gpu::Buffer();
  }
  const size_t work_bytes = kCountBytes + (size_t{blocks.x} * blocks.y + room_) * sizeof(uint32_t);
  if (work_.size() < work_bytes)
    work_ = {device_, work_bytes, BufferUse::eStorageBuffer | BufferUse::eIndirectBuffer,
             gpu::Memory::kDevice};
  commands.fillBuffer(work_.handle(), 0, kCountBytes, 0);

  const std::array buffers = {inputs.view, inputs.jobs, inputs.nodes, work_.whole(),
                              blades_.whole()};
  std::array<vk::WriteDescriptorSet, kGrassSetTypes.size()> writes;
  for (uint32_t i = 0; i < writes.size(); ++i) {
    writes[i] = {.dstSet = set_,
                 .dstBinding = i,
                 .descriptorCount = 1,
                 .descriptorType = kGrassSetTypes[i],
                 .pImageInfo = i == kGrassDepthBinding ? &inputs.depth : &inputs.trample,
                 .pBufferInfo = i < buffers.size() ? &buffers[i] : nullptr};
  }
  device_.logical().updateDescriptorSets(writes, {});
}

void BladeLists::RecordReadBack(const vk::raii::CommandBuffer& commands) const {
  commands.copyBuffer(work_.handle(), counts_.handle(), vk::BufferCopy{.size = kCountBytes});
}

RenderStats::Grass BladeLists::Counts(const GrassPlan& plan) const {
  if (plan.threads == 0) return {};
  std::array<uint32_t, kDepthBlocksAt> words{};
  std::memcpy(words.data(), counts_.mapped().data(), kCountBytes);
  return {.candidates = plan.threads,
          .placed = words[kPlacedAt],
          .drawn = words[kNearDrawAt] / kNearBladeIndices + words[kFarDrawAt] / kFarBladeIndices,
          .bytes =
              blades_.size() + indices_.size() + work_.size() + std::span(plan.nodes).size_bytes()};
}

}  // namespace squall::render
